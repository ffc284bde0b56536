"""Each limit of docs/limits.md is refused by name, even with only 1 GiB of address space."""
import re
import resource
import struct
import subprocess
import unittest

from product import PROGRAM, ROOT, ProductTest

GIB = 1 << 30
HEAD = "cs_5_0\ndcl_uav_raw u0\ndcl_temps 1\ndcl_indexableTemp x0[4], 4\ndcl_thread_group 1, 1, 1\n"


def confine():
    resource.setrlimit(resource.RLIMIT_AS, (GIB, GIB))


# A sanitizer reserves terabytes, so such a build runs unconfined.
CONFINED = subprocess.run([PROGRAM, "--version"], preexec_fn=confine, capture_output=True).returncode == 0


class Limits(ProductTest):
    def expect(self, message, *arguments, status=2):
        done = subprocess.run([PROGRAM, *arguments], cwd=self.folder, preexec_fn=confine if CONFINED else None,
                              stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=300)
        self.assertIn(message, done.stdout + done.stderr)
        self.assertEqual(done.returncode, status, done.stderr)

    def shader(self, body=""):
        (self.folder / "shader.asm").write_text(f"{HEAD}{body}\nret\n")
        return "shader.asm"

    def sparse(self, size):
        with open(self.folder / "large", "wb") as file:
            file.truncate(size)
        return "large"

    def test_files(self):
        refusal = "limit of 256 MiB; --max-file-size raises it"
        self.expect(refusal, "run", self.sparse((256 << 20) + 1))
        self.expect(refusal, "run", "/dev/zero")
        self.expect(refusal, "run", self.shader(), "--pdb", "large")
        self.expect("limit of 256 MiB\n", self.shader(), "--batch", "-x", "large")
        self.expect("expected a DXBC container", "run", "large", "--max-file-size", "257")

    def test_resources(self):
        refusal = "limit of 1024 MiB; --max-resource-size raises it"
        for spec in self.sparse(GIB + 4), f"zero,size={GIB + 4}", "ramp,count=400000000":
            self.expect(refusal, "run", self.shader(), "--bind", f"u0={spec}")
        self.expect("limit of 2048 MiB; --max-resource-size goes no higher", "run", self.shader(), "--bind",
                    f"u0={self.sparse(2 * GIB + 4)}", "--max-resource-size", "2048")
        self.expect("2048 MiB at most", "run", self.shader(), "--bind", "u0=zero,count=600000000")
        (self.folder / "ps.asm").write_text("ps_5_0\ndcl_output o0.xyzw\nmov o0.xyzw, l(0, 0, 0, 0)\nret\n")
        self.expect(refusal, "run", "ps.asm", "--dispatch", "8192,8200")

    @unittest.skipUnless(CONFINED, "it would take the memory")
    def test_a_resource_that_memory_cannot_hold(self):
        for spec in "ramp,count=400000000", self.sparse(GIB + 4):
            self.expect("out of memory", "run", self.shader(), "--bind", f"u0={spec}", "--max-resource-size", "2048")

    def test_instructions(self):
        refusal = "limit of 1000000 instructions; --max-instructions raises it"
        self.expect(refusal, "run", self.shader("nop\n" * 1000000))
        code = struct.pack("<II", 0x50050, 20000002) + struct.pack("<I", 1 << 24 | 58) * 20000000
        header = b"DXBC" + bytes(16) + struct.pack("<4I4sI", 1, 44 + len(code), 1, 36, b"SHEX", len(code))
        (self.folder / "nops.dxbc").write_bytes(header + code)
        self.expect(refusal, "run", "nops.dxbc")
        self.expect("limit of 4 instructions", "run", self.shader(), "--max-instructions", "4")
        self.expect("Done", "run", self.shader(), "--max-instructions", "5", status=0)

    def nested(self, depth):
        return self.shader("if_z l(0)\n" * depth + "endif\n" * depth)

    def test_nesting(self):
        self.expect("more than 64 deep [limit-exceeded]; --max-nesting raises it", "run", self.nested(100000))
        self.expect("Done", "run", self.nested(1024), "--max-nesting", "1024", status=0)
        self.expect("--max-nesting goes no higher", "run", self.nested(1025), "--max-nesting", "1024")
        self.expect("nest", "run", self.shader("mov r0.x, " + "x0[" * 100000 + "0" + "].x" * 100000))

    def evaluate(self, message, expression, *flags, status=2):
        (self.folder / "commands").write_text(f"print {expression}\nbreak 0 if {expression}\nrun")
        self.expect(message, self.shader(), "--batch", "-x", "commands", *flags, status=status)

    def test_expressions(self):
        for expression in "(" * 50000, "-" * 50000 + "1", "u0[" * 30000:
            self.evaluate("more than 64 deep; --max-expression-depth raises it", expression)
        self.evaluate("more than 1024 parts; --max-expression-depth raises it", "1+" * 50000 + "1")
        self.evaluate("= 77\n", "(" * 255 + "77" + ")" * 255, "--max-expression-depth", "256", status=0)
        self.evaluate("= 2048\n", "1+" * 2047 + "1", "--max-expression-depth", "256", status=0)

    def test_steps(self):
        self.expect("--max-steps", "run", self.shader("loop\nendloop"), "--max-steps", "1000", status=3)

    def test_lua_has_the_limits_of_the_command_line(self):
        (self.folder / "open.lua").write_text(f'return require("sm5dbg").open("{self.nested(65)}")')
        for subcommand, status in ("run", 2), ("script", 1), ("test", 1):
            self.expect("--max-nesting raises it", subcommand, "open.lua", status=status)
            self.expect("", subcommand, "--max-nesting=65", "open.lua", status=0)
        (self.folder / "buffer.lua").write_text('require("sm5dbg").buffer("zero,size=2000000")')
        self.expect("limit of 1 MiB", "script", "--max-resource-size", "1", "buffer.lua", status=1)

    def test_a_script_raises_a_limit_but_never_lowers_it(self):
        (self.folder / "raise.lua").write_text(f"""local sm5 = require "sm5dbg"
            sm5.launch("{self.nested(65)}", "--max-nesting", 65)
            sm5.raise_limit("max-nesting", 2)
            print(sm5.open("shader.asm"):run().reason)""")
        self.expect("done", "script", "raise.lua", status=0)

    def test_reloading_and_saving_keep_a_raised_limit(self):
        self.expect("", self.nested(65), "--max-nesting=65", "--batch", "-ex", "reload", "-ex", "save a.lua", status=0)
        self.expect("ok 1", "test", "a.lua", status=0)

    def test_the_manual_has_the_values_of_the_code(self):
        manual = (ROOT / "docs" / "limits.md").read_text()
        rows = re.findall(r"^\| `(--\S+) .* \| (\d+) \| (\d+) \|$", manual, re.M)
        self.assertEqual([(flag, default) for flag, default, _ in rows],
                         re.findall(r"(--max-\S+) .*\(default: (\d+)\)", self.sm5dbg("info", "--help")))
        for flag, _, highest in rows:
            for value in "0", "lots", str(int(highest) + 1):
                self.expect(f"expected 1 to {highest}, found '{value}'", "run", self.shader(), flag, value)
        header = (ROOT / "src" / "core" / "base" / "limits.h").read_text().partition("/* The options")[2]
        code = re.findall(r"#define SM5_\w+ \D*?(?:\(uint64_t\))?(\d+)(U| << 20)", header)
        self.assertCountEqual(re.findall(r"^\| [^`|][^|]* \| (\d+(?: MiB)?) \|", manual, re.M),
                              [number + ("" if unit == "U" else " MiB") for number, unit in code])


if __name__ == "__main__":
    unittest.main()
