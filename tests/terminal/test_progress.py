"""What `sm5dbg run` shows while it runs."""
import unittest

from terminal import TerminalTest

ENDLESS = "cs_5_0\ndcl_thread_group 1, 1, 1\nloop\nendloop\nret\n"


class Progress(TerminalTest):
    def test_a_long_run_shows_its_progress(self):
        (self.folder / "endless.asm").write_text(ENDLESS)
        self.start("run", "endless.asm", "--dispatch", 3, "--max-steps", 2 ** 62)
        self.expect("Running: 0 of 3 groups")
        self.press("C-c")
        self.expect("exit 130")


if __name__ == "__main__":
    unittest.main()
