"""A catch turns its rules on, so the default `catch error` yields to a choice of checks, wherever that was made."""
import unittest

from product import EXAMPLE, ProductTest


class DefaultCatch(ProductTest):
    def continued(self, checks, *flags, status=0):
        script = self.folder / "session.lua"
        script.write_text(f'local s = require("sm5dbg").open([[{EXAMPLE}]])\n'
                          f's:option("checks", "{checks}")\nreturn s\n')
        return self.sm5dbg(script, *flags, "--batch", "-ex", "continue", status=status)

    def test_rules_that_a_session_turned_off_stay_off(self):
        for checks in "none", "race", "call-depth":
            self.assertIn("Done: 2 groups", self.continued(checks))

    def test_all_rules_are_caught_however_they_were_chosen(self):
        for choice in ["all,nan"], ["none", "--checks", "all"]:
            self.assertIn("[tgsm-oob-read]", self.continued(*choice, status=1))


if __name__ == "__main__":
    unittest.main()
