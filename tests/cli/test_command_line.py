import json
import subprocess
import unittest

from product import EXAMPLE, PROGRAM, ROOT, ProductTest

CASE = ROOT / "tests" / "cases" / "rules" / "store_structured-index-past-end" / "shader.asm"

NEEDY = {
    "comparison": """cs_5_0
dcl_sampler s0, mode_comparison
dcl_resource_texture2d (float,float,float,float) t0
dcl_temps 1
dcl_thread_group 1, 1, 1
sample_c_lz r0.x, l(0.5, 0.5, 0, 0), t0.xxxx, s0, l(0.5)
ret
""",
    "range": """cs_5_1
dcl_constantbuffer CB0[0:3][1], immediateIndexed, space=1
dcl_temps 1
dcl_thread_group 1, 1, 1
mov r0.x, CB0[2][0].x
ret
""",
    "interface": """cs_5_0
dcl_function_body fb0
dcl_function_table ft0 = {fb0}
dcl_interface fp0[1][1] = {ft0}
dcl_thread_group 1, 1, 1
fcall fp0[0][0]
ret
label fb0
ret
""",
}


class Run(ProductTest):
    def test_a_finding_reads_like_a_diagnostic(self):
        printed = self.sm5dbg("run", CASE, "--bind", "u0=zero,size=48", "--report=r.json")
        for part in ("instruction 1: note: thread 3,0,0 writes u0 at index 3 of 3 elements [oob-write]",
                     "store_structured u0.xyzw", "the write is dropped", "5 times"):
            self.assertIn(part, printed)
        report = json.loads((self.folder / "r.json").read_text())
        self.assertEqual((report["version"], report["status"], report["instructions"]), (1, "completed", 8 * 3))

    def test_a_finding_names_the_member_of_a_struct(self):
        listing = self.sm5dbg("disasm", ROOT / "tests" / "cases" / "kernels" / "particles" / "shader.dxbc")
        declarations = listing[:listing.index("\n", listing.index("dcl_thread_group"))]
        (self.folder / "a.asm").write_text(declarations + """
            ld_structured r0.x, l(9), l(0), u0.yyyy
            store_structured u0.x, l(0), l(0), vThreadID.x
            ld_structured r0.x, l(1), l(8), u0.xxxx
            if_nz r0.x
            endif
            ret""")
        printed = self.sm5dbg("run", "a.asm", "--bind", "u0=undefined,count=2", status=1)
        self.assertIn("index 9 of 2 elements (particles[9].pos.y) [oob-read]", printed)
        self.assertIn("writes u0[0][0] (particles[0].pos.x), which thread", printed)
        self.assertIn("from u0[1][2] (particles[1].pos.z), which", printed)

    def test_strict_counts_notes_and_checks_none_hides_them(self):
        self.sm5dbg("run", CASE, "--bind", "u0=zero,size=48", "--strict", status=1)
        self.sm5dbg("run", CASE, "--bind", "u0=zero,size=48", "--strict", "--checks", "none")

    def test_an_endless_thread_is_reported_with_its_loops(self):
        (self.folder / "a.asm").write_text("cs_5_0\ndcl_temps 1\ndcl_thread_group 8, 1, 1\n"
                                           "nop\nloop\nloop\nbreak\nendloop\nendloop\nret\n")
        printed = self.sm5dbg("run", "a.asm", "--max-steps", 3, "--report", "r.json", status=3)
        self.assertIn("in the loop at instructions 2-4, inside that at 1-5", printed)
        report = json.loads((self.folder / "r.json").read_text())
        self.assertEqual(report["limit"], {"thread": [0, 0, 0], "instruction": 3, "loops": [[2, 4], [1, 5]]})

    def test_the_limit_names_its_line_of_hlsl(self):
        self.assertIn("main at slope.hlsl:12\n", self.sm5dbg("run", EXAMPLE, "--max-steps", 1, status=3))

    def test_a_run_that_meets_an_empty_slot_says_how_to_bind_it(self):
        printed = self.sm5dbg("run", EXAMPLE.with_name("slope.dxbc"), "--bind", "t0=zero,count=16", status=1)
        self.assertIn("Nothing is bound to u0; try --bind u0=zero,count=16\n", printed)

    def test_help_takes_a_subcommand(self):
        self.assertIn("--report FILE.json", self.sm5dbg("help", "run"))

    def test_bad_usage_is_status_2_with_its_cause(self):
        for arguments, cause in [
            (["run"], "usage: sm5dbg run"),
            (["rnu", CASE], "'rnu' is neither a subcommand nor a file"),
            (["info", EXAMPLE], "is a script; name its shader"),
            (["run", "missing.dxbc"], "missing.dxbc: cannot open"),
            (["run", CASE, "--report", "-"], "write to /dev/stdout"),
            (["explain", "ld_strucutred"], "is neither a rule"),
            (["run", CASE, "--history", "1G"], "expected a whole number, found '1G'"),
            ([EXAMPLE, "--batch", "-ex", "print heights"], "needs an index, as in heights[3]"),
            (["run", CASE, "--frob"], "no flag --frob"),
            (["run", CASE, "--dispatch", "two"], "found 'two'"),
            (["run", CASE, "--checks", "oob-raed"], "found 'oob-raed'"),
            (["run", CASE, "--dump", "u0=out.bin"], "u0 has nothing bound"),
            (["run", CASE, "--bind", "u0=zero,size=16", "--dump", "u0=no/out.bin"], "no/out.bin: cannot write"),
        ]:
            with self.subTest(cause):
                self.assertIn(cause, self.sm5dbg(*arguments, status=2))


class Prompt(ProductTest):
    def test_the_tour_finds_the_bug(self):
        printed = self.sm5dbg(EXAMPLE, "--batch", "-x", EXAMPLE.parent / "tour.txt", status=1)
        self.assertIn("thread 15,0,0 reads g0 at index 16 of 16 elements", printed)

    def test_commands_from_a_pipe_go_on_after_a_mistake(self):
        printed = self.sm5dbg(EXAMPLE, typed="d\nb 5 thread 4\nfrob\nc\np r0.xy\nlua s:eval('r0.x') * 2\nq\np 77\n")
        for part in ("unknown command 'frob'", "thread 4,0,0 is at instruction 5", "(4.0, 6.25)", "8.0"):
            self.assertIn(part, printed)
        self.assertNotIn("77", printed)

    def test_commands_as_windows_saves_them(self):
        for encoding, ending in ("utf-8-sig", "\r\n"), ("utf-8", "\r"), ("utf-16", "\r\n"):
            text = f"print 6 * 7{ending}print 5 + 6{ending}".encode(encoding)
            (self.folder / "commands").write_bytes(text)
            self.assertEqual(self.sm5dbg(EXAMPLE, "--batch", "-x", "commands"), "6 * 7 = 42\n5 + 6 = 11\n")
            piped = subprocess.run([PROGRAM, EXAMPLE], input=text, capture_output=True)
            self.assertIn(b"with -x" if encoding == "utf-16" else b"= 42\n5 + 6 = 11", piped.stdout + piped.stderr)

    def test_the_prompt_says_which_slots_are_empty(self):
        printed = self.sm5dbg(EXAMPLE.with_name("slope.dxbc"), "--bind", "t0=zero,count=16")
        self.assertIn("Nothing is bound to u0; try bind u0=zero,count=16\n", printed)

    def test_a_batch_ends_at_its_first_mistake(self):
        self.assertIn("usage: break", self.sm5dbg(EXAMPLE, "--batch", "-ex", "break", "-ex", "run", status=2))


class Init(ProductTest):
    def test_a_session_that_it_writes_raises_nothing(self):
        for name, listing in NEEDY.items():
            with self.subTest(name):
                (self.folder / f"{name}.asm").write_text(listing)
                self.assertIn("Nothing is bound to", self.sm5dbg(f"{name}.asm"))
                self.sm5dbg("init", f"{name}.asm", "-o", f"{name}.lua")
                self.assertNotIn("Nothing is bound to", self.sm5dbg(f"{name}.lua"))
                self.sm5dbg("run", f"{name}.lua", "--strict")


class Script(ProductTest):
    def test_arguments_arrive_and_an_error_has_its_line(self):
        (self.folder / "a.lua").write_text("print(...)\nerror('stop')\n")
        printed = self.sm5dbg("script", "a.lua", "--one", "two", status=1)
        self.assertIn("--one\ttwo", printed)
        self.assertIn("a.lua:2: stop", printed)


if __name__ == "__main__":
    unittest.main()
