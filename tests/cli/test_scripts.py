"""The scripts in scripts/"""
import csv
import struct
import unittest

from product import EXAMPLE, ROOT, ProductTest

WINDOW = ROOT / "examples" / "window"
WINDOW_SETUP = ["--bind", "t0=in.bin", "--bind=u0=zero,count=16", "--dispatch", "2"]
HEAD = """cs_5_0
dcl_uav_structured u0, 4
dcl_input vThreadID.x
dcl_input vThreadIDInGroupFlattened
dcl_temps 1
dcl_tgsm_structured g0, 4, 1
dcl_thread_group {}, 1, 1
"""


class Scripts(ProductTest):
    def script(self, name, *arguments, status=0):
        return self.sm5dbg("script", ROOT / "scripts" / f"{name}.lua", *arguments, status=status)

    def test_trace(self):
        rows = list(csv.DictReader(self.script("trace", "9", WINDOW / "session.lua").splitlines()))
        self.assertEqual([int(row["instruction"]) for row in rows], [*range(11), *range(10, 17)])
        self.assertEqual((rows[0]["place"], rows[0]["before"], rows[0]["after"]), ("r0.x", "undefined", "90"))
        self.assertEqual((rows[-2]["place"], rows[-2]["after"]), ("u0[9]", str(90 + 100 + 110)))

    def test_out_of_bounds(self):
        lines = self.script("out_of_bounds", EXAMPLE).splitlines()
        self.assertEqual(len(lines), 3)
        for line, part in zip(lines, ("thread 15,0,0 reads g0", "thread 31,0,0 reads g0", "2 out of bounds")):
            self.assertIn(part, line)

    def test_first_nan_passes_over_infinities(self):
        (self.folder / "a.asm").write_text(HEAD.format(8) + """utof r0.x, vThreadID.x
            add r0.x, r0.x, l(-13.0)
            div r0.y, l(1.0), r0.x
            mov r0.w, l(-1)
            add r0.z, r0.y, -r0.y
            ret""")
        self.assertIn("No NaN", self.script("first_nan", "a.asm"))
        self.assertIn("r0.z of thread 13,0,0, from instruction 4", self.script("first_nan", "a.asm", "--dispatch", 2))

    def test_count(self):
        counts = [int(line.split()[0]) for line in self.script("count", WINDOW / "session.lua").splitlines()]
        self.assertEqual(counts[:7] + counts[8:-1], [16] * 4 + [4] * 3 + [16] * 9)
        self.assertEqual(sum(counts[:-1]), counts[-1])

    def test_two_shaders_part(self):
        (self.folder / "in.bin").write_bytes(struct.pack("<18I", *range(18)))
        self.assertIn("the same", self.script("diverge", WINDOW / "fixed.dxbc", "seed:3", *WINDOW_SETUP))
        printed = self.script("diverge", WINDOW / "window.dxbc", WINDOW / "fixed.dxbc", *WINDOW_SETUP, status=1)
        self.assertRegex(printed, r"(?s)u0\[14\] differs.*Thread 14,0,0 parts at\n  13:.*Thread 8,0,0 parts at\n  6:")
        listing = self.sm5dbg("disasm", WINDOW / "window.dxbc")
        (self.folder / "b.asm").write_text(listing.replace("l(2)", "l(1)"))
        printed = self.script("diverge", WINDOW / "window.dxbc", "b.asm", *WINDOW_SETUP, status=1)
        self.assertIn("Thread 7,0,0 parts at\n  13:", printed)

    def test_a_second_shader_gets_the_bindings_of_a_session(self):
        self.assertIn("u0[14] differs", self.script("diverge", WINDOW / "session.lua", WINDOW / "fixed.dxbc", status=1))

    def test_constants_are_set_after_the_bindings(self):
        shader = ROOT / "tests" / "cases" / "kernels" / "particles" / "shader.dxbc"
        flags = ["--set", "particleCount=5", "--bind", "cb0=zero,size=160"]
        self.assertIn("5", self.sm5dbg(shader, *flags, "--batch", "-ex", "lua s:eval('cb0[9].y', 'u32')").split())
        self.assertIn("5", [line.split()[0] for line in self.script("count", shader, *flags).splitlines()])

    def test_two_schedules_part(self):
        (self.folder / "a.asm").write_text(HEAD.format(128) + """store_structured g0.x, l(0), l(0), vThreadID.x
            sync_g_t
            ld_structured r0.x, l(0), l(0), g0.xxxx
            store_structured u0.x, vThreadID.x, l(0), r0.x
            ret""")
        printed = self.script("diverge", "a.asm", "reverse", "--bind", "u0=zero,count=128", status=1)
        self.assertRegex(printed, r"Thread 0,0,0 parts at\n  2: ld_.*written by thread \d+,0,0 at instruction 0")


if __name__ == "__main__":
    unittest.main()
