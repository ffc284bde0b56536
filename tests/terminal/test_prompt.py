import unittest

from product import EXAMPLE
from terminal import TerminalTest


class Prompt(TerminalTest):
    def test_completion_history_and_repeat(self):
        self.start(EXAMPLE, "--cli")
        self.expect("(sm5dbg)")
        self.press("inf", "Tab", "bin", "Tab", "Enter")
        self.expect("(sm5dbg) info bindings", "32 elements of 4 bytes")
        self.press("si", "Enter")
        self.expect("is at instruction 1")
        self.press("Enter")
        self.expect("is at instruction 2")
        self.press("Up", "Enter")
        self.expect("is at instruction 3")
        self.press("quit", "Enter")
        self.expect("exit 0")
        self.assertIn("bindings", (self.folder / "sm5dbg" / "history").read_text())

    def test_hlsl_variables_complete(self):
        self.start(EXAMPLE, "--cli")
        self.expect("(sm5dbg)")
        self.press("p 7 + la", "Tab", "Enter")
        self.expect("7 + lane = 7")

    def test_file_names_complete(self):
        (self.folder / "data").mkdir()
        (self.folder / "data" / "heights-2.csv").write_text("42.5\n")
        self.start(EXAMPLE, "--cli")
        self.expect("(sm5dbg)")
        self.press("bind hei", "Tab", "=da", "Tab", "h", "Tab", "Enter", "p t0[0]", "Enter")
        self.expect("bind heights=data/heights-2.csv", "t0[0] = 42.5")

    def test_an_editrc_in_the_working_folder_is_not_read(self):
        (self.folder / ".editrc").write_text('bind -s "p" "quit\\n"\n')
        self.start(EXAMPLE, "--cli", variables=["HOME="])
        self.expect("(sm5dbg)")
        self.press("p 6 * 7", "Enter")
        self.expect("= 42")


if __name__ == "__main__":
    unittest.main()
