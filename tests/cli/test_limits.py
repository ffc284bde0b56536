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
        self.expect("limit of 256 MiB", "run", self.sparse((256 << 20) + 1))
        self.expect("limit of 256 MiB", "run", "/dev/zero")
        self.expect("limit of 256 MiB", self.shader(), "--batch", "-x", "large")
        self.expect("limit of 2048 MiB", "run", self.shader(), "--bind", f"u0={self.sparse(2 * GIB + 4)}")

    def test_resources(self):
        self.expect("2048 MiB at most", "run", self.shader(), "--bind", "u0=zero,count=600000000")

    @unittest.skipUnless(CONFINED, "it would take the memory")
    def test_a_resource_that_memory_cannot_hold(self):
        for spec in "ramp,count=400000000", self.sparse(GIB + 4):
            self.expect("out of memory", "run", self.shader(), "--bind", f"u0={spec}")

    def test_instructions(self):
        self.expect("limit of 1000000 instructions", "run", self.shader("nop\n" * 1000000))
        code = struct.pack("<II", 0x50050, 20000002) + struct.pack("<I", 1 << 24 | 58) * 20000000
        header = b"DXBC" + bytes(16) + struct.pack("<4I4sI", 1, 44 + len(code), 1, 36, b"SHEX", len(code))
        (self.folder / "nops.dxbc").write_bytes(header + code)
        self.expect("limit of 1000000 instructions", "run", "nops.dxbc")

    def test_nesting(self):
        self.expect("more than 64 deep", "run", self.shader("if_z l(0)\n" * 100000 + "endif\n" * 100000))
        self.expect("nest", "run", self.shader("mov r0.x, " + "x0[" * 100000 + "0" + "].x" * 100000))

    def test_expressions(self):
        for expression, message in [("(" * 50000, "more than 64 deep"), ("-" * 50000 + "1", "more than"),
                                    ("u0[" * 30000, "more than 64 deep"), ("1+" * 50000 + "1", "more than 1024")]:
            (self.folder / "commands").write_text(f"print {expression}")
            self.expect(message, self.shader(), "--batch", "-x", "commands")

    def test_steps(self):
        self.expect("--max-steps", "run", self.shader("loop\nendloop"), "--max-steps", "1000", status=3)

    def test_the_manual_lists_the_limits_of_the_code(self):
        code = re.findall(r"#define SM5_\w+ \D*?(?:\(uint64_t\))?(\d+)(U| << 20)",
                          (ROOT / "src" / "core" / "base" / "limits.h").read_text())
        manual = re.findall(r"\| (\d+(?: MiB)?) \|", (ROOT / "docs" / "limits.md").read_text())
        self.assertCountEqual(manual, [number + ("" if unit == "U" else " MiB") for number, unit in code])


if __name__ == "__main__":
    unittest.main()
