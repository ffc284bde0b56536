"""Fails the allocations of the whole program in turn, those of its libraries too. Each run must give the results of
one in which nothing fails, or say that memory ran out and leave no file half written.

A scenario tries at most $SM5_ALLOCATION_RUNS allocations, evenly spread. With 1000000 it tries them all."""
import os
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from product import PROGRAM, ROOT, ProductTest

PRELOAD = Path(PROGRAM).with_name("libfailing_allocator.so")
RUNS = int(os.environ.get("SM5_ALLOCATION_RUNS", 150))
TIMES = re.compile(rb'"seconds": *[-\d.e]+|time="[\d.]+"')
FIXTURES = ROOT / "tests" / "core" / "program" / "fixtures"


@unittest.skipUnless(PRELOAD.exists(), "needs the GNU C library, and no sanitizer")
class Program(ProductTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "examples", self.folder, dirs_exist_ok=True)

    def attempt(self, number, arguments, typed):
        """The exit status with standard output, standard error, and the files that were written."""
        outputs = self.folder / "out"
        outputs.mkdir()
        environment = {**os.environ, "LD_PRELOAD": str(PRELOAD), "SM5_FAIL_AT": str(number), "HOME": str(self.folder)}
        done = subprocess.run([PROGRAM, *map(str, arguments)], cwd=self.folder, env=environment, input=typed,
                              capture_output=True, timeout=300)
        files = {path.name: TIMES.sub(b"", path.read_bytes()) for path in outputs.iterdir()}
        shutil.rmtree(outputs)
        return (done.returncode, done.stdout), done.stderr, files

    def sweep(self, *arguments, status=0, typed=b""):
        whole, said, all_files = self.attempt(0, arguments, typed)
        self.assertEqual(whole[0], status, said)
        count = max(map(int, re.findall(rb"allocations: (\d+)", said + whole[1])))
        whole = whole[0], re.sub(rb"# allocations: \d+\n", b"", whole[1])
        for number in range(1, count + 1, -(-count // RUNS)):
            with self.subTest(allocation=number):
                result, said, files = self.attempt(number, arguments, typed)
                self.assertIn(result[0], (0, 1, 2), said)
                if (result, files) != (whole, all_files):
                    self.assertRegex(said + result[1], rb"(?i)(out of|not enough|cannot allocate|insufficient) memory")
                if result[0] == status == 0 or b"memory" in said:
                    self.assertEqual([name for name in files if files[name] != all_files.get(name)], [])

    def test_run(self):
        self.sweep("run", "slope/slope.dxbc", "--bind", "t0=ramp,count=32", "--bind", "u0=undefined,count=32",
                   "--dispatch", 2, "--dump", "u0=out/u0.csv", "--report", "out/report.json", "--profile", status=1)

    def test_the_thread_pool(self):
        self.sweep("run", ROOT / "bench" / "kernels" / "histogram.dxbc", "--bind", "t0=ramp,size=65536", "--bind",
                   "u0=zero,size=1024", "--dispatch", 12, "--jobs", 3, "--dump", "u0=out/u0.bin")

    def test_other_stages(self):
        for name, dump in ("ps", "o0.png"), ("ps", "o0.dds"), ("gs", "o0.npy"), ("hs", "o0.csv"):
            shader = FIXTURES / f"{name}.dxbc"
            self.sweep("run", shader, "--dispatch", 3, "--dump", f"o0=out/{dump}", "--checks", "none")

    def test_the_other_subcommands(self):
        shader = FIXTURES / "layout.asm"
        for arguments in [("info", shader), ("disasm", shader), ("asm", shader, "-o", "out/shader.dxbc"),
                          ("init", shader, "-o", "out/session.lua"), ("explain", "race")]:
            self.sweep(*arguments)

    def test_the_prompt(self):
        commands = ["tbreak 4 if vThreadID.x == 3", "continue", "display r0", "next", "info locals", "info registers",
                    "list", "backtrace", "effect", "x/4f t0[0]", "watch u0[3]", "continue", "why u0[3]",
                    "reverse-stepi", "info threads", "goto end", "info findings", "help mad"]
        self.sweep("slope/slope.dxbc", "--bind", "t0=ramp,count=64", "--bind", "u0=zero,count=64", "--checks", "none",
                   "--batch", *(word for command in commands for word in ("-ex", command)))

    def test_lua(self):
        (self.folder / "use.lua").write_text("""local sm5 = require "sm5dbg"
            sm5.test("uses a session", function()
                local s = sm5.open("slope/session.lua")
                s:breakpoint(1, { log = "{r0.x}", when = "vThreadID.x < 2" })
                print(s:continue().reason, s:why("u0[1]").kind, s:command("print u0[1]"), #s:disassemble())
                s:save("out/saved.lua")
            end)""")
        self.sweep("script", "use.lua")
        self.sweep("test", "use.lua", "--junit", "out/junit.xml")


if __name__ == "__main__":
    unittest.main()
