"""The prompt's commands for going back, on the example, in which heights[i] is i * i / 4."""
import unittest

from product import EXAMPLE, ROOT, ProductTest


class CommandTest(ProductTest):
    def debug(self, *commands, status=0):
        flags = [part for command in commands for part in ("-ex", command)]
        return self.sm5dbg(EXAMPLE, "--batch", "-ex", "delete", *flags, status=status)

    def test_why_leads_to_another_thread(self):
        text = self.debug("continue", "why u0[14]", "goto 8")
        self.assertRegex(text, r"slopes\[14\] = 14\.5 +thread 14,0,0 at 7")
        self.assertRegex(text, r"8 .*g0\[15\] = 56\.25 +thread 15,0,0 at 1")
        self.assertIn("thread 15,0,0 is at instruction 1", text)

    def test_an_edit_survives_going_back_and_forth(self):
        text = self.debug("until 7", "set r0.x = 9", "reverse-continue", "continue", "print slopes[0] * 2", status=1)
        self.assertIn("slopes[0] * 2 = 18.0", text)

    def test_threads_fold(self):
        text = self.debug("all vThreadID.x / 8", "info threads")
        self.assertIn("0,0,0 to 7,0,0 (8 threads): 0\n8,0,0 to 15,0,0 (8 threads): 1\n", text)
        self.assertIn("(16 threads): running, at instruction 0", text)

    def test_a_log_point_prints_for_a_range(self):
        text = self.debug('log 1 thread 2..3 "h={heights[vThreadID.x]}"', "continue", status=1)
        self.assertIn("[2,0,0] h=1.0\n[3,0,0] h=2.25\nDone", text)

    def test_hlsl_lines_and_names(self):
        commands = ["set particles[3].pos.x = 4", "print particles[1 + 2]", "break walk.hlsl:28 if i == 2 && index > 2",
                    "continue", "next", "print scaled", "reverse-next"]
        text = self.sm5dbg(ROOT / "tests" / "data" / "source" / "walk-od.dxbc", "--bind", "t0=zero,count=4", "--bind",
                           "u0=zero,count=8", "--batch", *[part for command in commands for part in ("-ex", command)])
        self.assertIn("{pos = (4.0, 0.0, 0.0), ", text)
        self.assertRegex(text, r"(?s)scaled = 8\.0\nthread 3,0,0 .*walk\.hlsl:28")


if __name__ == "__main__":
    unittest.main()
