"""Inputs are never written, outputs are whole or absent, and text from a shader stays text."""
import csv
import json
import os
import resource
import subprocess
import unittest

from product import PROGRAM, ROOT, ProductTest

SHADER = "cs_5_0\ndcl_uav_raw u0\ndcl_thread_group 1, 1, 1\nstore_raw u0.x, l(0), l(7)\nret\n"
RUN = ["run", "shader.asm", "--bind", "u0=in.bin,first=0"]
NAMED = ROOT / "tests" / "cases" / "bugs" / "struct-array-read" / "shader.dxbc"


def writers(path):
    return [[*RUN, "--dump", f"u0={path}"], [*RUN, "--report", path], ["asm", "shader.asm", "-o", path],
            ["test", "passes.lua", "--junit", path]]


class Files(ProductTest):
    def setUp(self):
        super().setUp()
        (self.folder / "shader.asm").write_text(SHADER)
        (self.folder / "in.bin").write_bytes(bytes(256))
        (self.folder / "passes.lua").write_text('require("sm5dbg").test("passes", function() end)')
        (self.folder / "old").write_text("precious\n")
        self.before = self.contents()

    def contents(self):
        return {path.name: path.read_bytes() for path in self.folder.iterdir() if not path.is_symlink()}

    def test_an_input_is_never_an_output(self):
        (self.folder / "alias").symlink_to("shader.asm")
        for arguments in [*writers("./shader.asm")[:3], *writers("alias")[:3], *writers("in.bin")[:2],
                          writers("passes.lua")[3]]:
            self.assertIn("never written", self.sm5dbg(*arguments, status=2))
        self.assertEqual(self.contents(), self.before)

    def test_a_failed_write_is_status_2(self):
        for path, cause in [("missing/out", "No such file"), ("/dev/full", "No space"), (".", "Is a directory")]:
            for arguments in writers(path):
                self.assertIn(cause, self.sm5dbg(*arguments, status=2))
        self.assertEqual(self.contents(), self.before)

    def test_a_write_that_fails_halfway_leaves_what_was_there(self):
        for arguments in writers("old") + writers("new"):
            done = subprocess.run([PROGRAM, *arguments], cwd=self.folder, capture_output=True, text=True,
                                  restore_signals=False,  # so SIGXFSZ stays ignored, and it is like a full disk
                                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (32, 32)))
            self.assertEqual(done.returncode, 2, done.stderr)
            self.assertEqual(self.contents(), self.before)

    def test_a_full_standard_output_is_status_2(self):
        with open("/dev/full", "wb") as full:
            done = subprocess.run([PROGRAM, "disasm", "shader.asm"], cwd=self.folder, stdout=full,
                                  stderr=subprocess.PIPE)
        self.assertEqual(done.returncode, 2)

    def test_a_replaced_file_keeps_its_link_and_its_permissions(self):
        (self.folder / "old").chmod(0o600)
        (self.folder / "link").symlink_to("old")
        self.sm5dbg(*RUN, "--dump", "u0=link", "--dump", "u0=" + "n" * 255)
        self.assertEqual((self.folder / "old").read_bytes(), b"\7" + bytes(255))
        self.assertEqual((self.folder / "old").stat().st_mode & 0o777, 0o600)

    @unittest.skipIf(os.geteuid() == 0, "root may write any file")
    def test_a_read_only_file_stays(self):
        (self.folder / "old").chmod(0o400)
        self.assertIn("Permission denied", self.sm5dbg(*RUN, "--report", "old", status=2))

    def test_a_report_on_standard_output_adds_to_a_log(self):
        with open(self.folder / "old", "ab") as log:
            subprocess.run([PROGRAM, *RUN, "--report", "/dev/stdout"], cwd=self.folder, stdout=log, check=True)
        self.assertRegex((self.folder / "old").read_text(), r'^precious\n[^{]*\{\s*"version"')


class Text(ProductTest):
    def output(self, *arguments):
        done = subprocess.run([PROGRAM, *arguments], cwd=self.folder, capture_output=True, stdin=subprocess.DEVNULL)
        self.assertIn(done.returncode, (0, 1), done.stderr)
        return done.stdout + done.stderr

    def test_odd_names_in_reflection_data(self):
        for name in b'=1,"', b"\x1b[2J", b"\xc2\x9b2J", b"\xff\xfe\\\x7f", b"a\n@b":
            with self.subTest(name=name):
                container = NAMED.read_bytes()
                for word in b"level", b"triangles", b"meshes":
                    self.assertIn(word + b"\0", container)
                    container = container.replace(word + b"\0", name.ljust(len(word), b"_") + b"\0")
                (self.folder / "odd.dxbc").write_bytes(container)
                setup = ["odd.dxbc", "--bind", "t0=ramp,count=4", "--bind", "u0=zero,count=16"]
                shown = self.output("run", *setup, "--report", "report.json", "--dump", "t0=out.csv")
                shown += self.output("disasm", "odd.dxbc") + self.output("info", "odd.dxbc")
                shown += self.output(*setup, "--batch", "-ex", "print t0[0]", "-ex", "info bindings")
                self.assertNotRegex(shown, rb"[\x00-\x08\x0b-\x1f\x7f]|\xc2[\x80-\x9f]")
                self.assertTrue(json.loads((self.folder / "report.json").read_bytes())["findings"])
                with open(self.folder / "out.csv", encoding="latin-1", newline="") as file:
                    rows = list(csv.reader(file))
                self.assertEqual([len(row) for row in rows], [len(rows[0])] * 5)
                self.assertFalse([cell for cell in rows[0] if cell[0] in "=+-@"])

    def test_an_error_that_quotes_its_input(self):
        (self.folder / "\x1b[2J.asm").write_text("cs_5_0\n\x9b2J\n")
        self.assertNotRegex(self.sm5dbg("run", "\x1b[2J.asm", status=2), "[\x1b\x9b]")


if __name__ == "__main__":
    unittest.main()
