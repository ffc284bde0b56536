import unittest

from product import EXAMPLE
from terminal import TerminalTest


class Screen(TerminalTest):
    def test_continue_shows_the_bug(self):
        self.start(EXAMPLE)
        self.expect("Listing", "Registers", "Memory", "Effect")
        self.press("c")
        self.expect("thread 15,0,0 reads g0 at index 16 of 16 elements", "g0[16]")
        self.press(":", "p g0[15]", "Enter")
        self.expect("g0[15] = 56.25")
        self.press("q")
        self.expect("exit 0")


if __name__ == "__main__":
    unittest.main()
