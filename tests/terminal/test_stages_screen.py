"""A pixel shader on the screen."""
import unittest

from product import ROOT
from terminal import TerminalTest


class PixelScreen(TerminalTest):
    def test_groups_are_tiles_and_the_last_hangs_over_the_edge(self):
        self.start(ROOT / "examples" / "resolve" / "session.lua", "--dispatch", "10,10", "-ex", "thread 5,5",
                   size=(160, 48))
        self.expect("5,5,0", "5.5", "o0")
        for thread in ("9,5,0", "1,9,0", "9,9,0"):
            self.press("}")
            self.expect(thread)
        self.press("}")
        self.expect("This is the last group.")

    def test_places_past_the_edge_are_no_threads(self):
        self.start(ROOT / "examples" / "resolve" / "session.lua", "--dispatch", "3,2", "-ex", "thread 3,0",
                   size=(160, 48))
        self.expect("6 active", "2 helping", without=["· "])
        self.press("]")
        self.expect("for thread 0,1,0")


if __name__ == "__main__":
    unittest.main()
