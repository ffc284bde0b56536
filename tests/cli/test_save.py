"""save FILE.lua"""
import shutil
import unittest

from product import EXAMPLE, ROOT, ProductTest

STATE = ["lua s:now()", "lua s:stop().reason", "lua s:read('u0')", "lua s:read('g0')", "info registers",
         "lua s:continue().thread", "lua s:run().reason", "lua s:read('u0')", "lua s:findings()"]


def commands(*lines):
    return ["--batch", *(word for line in lines for word in ("-ex", line))]


class Save(ProductTest):
    def test_a_moved_repro_passes_and_reopens_at_the_same_stop(self):
        for number, lines in enumerate([
            [],
            ["continue"],
            ["delete", "run"],
            ["delete", "watch u0[20]", "continue"],
            ["delete", "break 5 if r0.x > 30", "stepi", "set r0.x = 1.5", "continue", "set g0[3] = 7", "continue"],
        ]):
            with self.subTest(lines):
                first = self.folder / "first"
                first.mkdir()
                printed = self.sm5dbg(EXAMPLE, "--schedule", "seed:5", *commands(*lines, "save r.lua", *STATE),
                                      cwd=first, status=1)
                moved = first.rename(self.folder / f"moved{number}") / "r.lua"
                self.assertIn("ok 1", self.sm5dbg("test", moved))
                self.assertNotIn(str(ROOT), moved.read_text())
                undo_default = ["lua for _, p in ipairs(s:points()) do local _ = p.kind == 'catch' and p:delete() end"]
                reopened = self.sm5dbg(moved, *commands(*undo_default * ("delete" in lines), *STATE), status=1)
                self.assertEqual(reopened, printed.split("beside it.\n")[1])

    def test_a_dispatch_of_no_groups_passes_too(self):
        self.sm5dbg(EXAMPLE, "--dispatch", 0, *commands("save r.lua"))
        self.sm5dbg("test", "r.lua")

    def test_run_repeats_the_edits(self):
        self.sm5dbg(EXAMPLE, *commands("set t0[1] = 50.0", "save r.lua"))
        self.assertIn("forgets the script's edits", self.sm5dbg("run", "r.lua", "--max-steps", 99, status=1))
        self.sm5dbg("run", "r.lua", "--dump", "u0=b.bin", status=1)
        self.assertEqual((self.folder / "b.bin").read_bytes()[:4], b"\0\0\xc8\x42")  # (50 - 0) * 2

    def test_a_changed_input_fails_the_test(self):
        self.sm5dbg(EXAMPLE, *commands("save r.lua"))
        (self.folder / "r.t0.bin").write_bytes(bytes(128))
        self.assertIn("u0[0] is 0.0, expected 0.5", self.sm5dbg("test", "r.lua", status=1))

    def test_nothing_is_replaced_unasked_and_a_failure_leaves_nothing(self):
        for name in ("r.lua", "r.t0.bin", "r.u0.expected"):
            (self.folder / name).write_text("mine")
            self.assertIn(f"{name} exists", self.sm5dbg(EXAMPLE, *commands("save r.lua"), status=2))
            self.assertEqual([path.read_text() for path in self.folder.iterdir()], ["mine"])
            (self.folder / name).unlink()
        self.sm5dbg(EXAMPLE, *commands("save r.lua", "save --replace r.lua"))

    def test_text_stays_text(self):
        log = r'"]] \\ \" error() -- \n é'
        self.sm5dbg(EXAMPLE, *commands(f"lua s:breakpoint(1, {{ log = [==[{log}]==] }})", 'save a"b,size=1%d.lua'))
        self.sm5dbg("test", ".")
        self.sm5dbg('a"b,size=1%d.lua', *commands(f"lua assert(s:points()[2].log == [==[{log}]==])"))

    def test_a_pdb_from_elsewhere_goes_along(self):
        container = (ROOT / "tests" / "data" / "source" / "walk-od.dxbc").read_bytes()
        chunk = container.index(b"SPDB")
        (self.folder / "elsewhere").write_bytes(container[chunk + 8:])
        (self.folder / "bare.dxbc").write_bytes(container.replace(b"SPDB", b"GONE"))
        self.sm5dbg("bare.dxbc", "--pdb", "elsewhere", *commands("break length2", "save r.lua"))
        (self.folder / "open.lua").write_text("""local sm5 = require "sm5dbg"
            assert(#sm5.open("bare.dxbc"):source(1) == 0 and sm5.open("bare.dxbc", { pdb = "elsewhere" }):source(1)[1])
            assert(sm5.launch("bare.dxbc", "--pdb", "elsewhere"):source(1)[1])""")
        self.sm5dbg("script", "open.lua")
        (self.folder / "elsewhere").unlink()
        self.assertIn("walk.hlsl", self.sm5dbg("r.lua", *commands("info sources")))

    def test_displays_go_along(self):
        self.sm5dbg(EXAMPLE, *commands("display/x heights[2]", "display 1 ? 2: 3", "save r.lua"))
        self.assertIn("1: heights[2] = 0x3f800000\n2: 1 ? 2: 3 = 2\n", self.sm5dbg("r.lua"))
        self.assertNotIn("heights[2]", self.sm5dbg("test", "r.lua") + self.sm5dbg("run", "r.lua", status=1))

    def test_the_hlsl_of_a_listing_goes_along_and_replaces_nothing(self):
        listing = ROOT / "tests" / "data" / "source" / "walk-od.asm"
        self.sm5dbg(listing, *commands("save r.lua"))
        self.assertEqual(self.sm5dbg("r.lua", *commands("list")), self.sm5dbg(listing, *commands("list")))
        (self.folder / "walk.hlsl").write_text("mine")
        self.sm5dbg(listing, *commands("save --replace r.lua"))
        self.assertEqual((self.folder / "walk.hlsl").read_text(), "mine")

    def test_a_listing_cannot_have_any_other_file_copied(self):
        (self.folder / "theirs").mkdir()
        (self.folder / "theirs" / "Makefile").write_text("all:")
        (self.folder / "theirs" / "a.asm").write_text('cs_5_0\ndcl_thread_group 1, 1, 1\n#line 1 "Makefile"\nret\n')
        self.assertIn("Makefile is not saved", self.sm5dbg("theirs/a.asm", *commands("save r.lua")))
        self.assertFalse((self.folder / "Makefile").exists())

    def test_the_first_format_keeps_limits_logs_and_displays(self):
        saved = ROOT / "tests" / "saved" / "1" / "nested.lua"
        self.sm5dbg("test", saved)
        shown = self.sm5dbg(saved, *commands("info display", "continue", "print u0[1]"))
        for part in "r0.x", "thread 1 has 8", "u0[1] = 8":  # the shader stores 7 + the thread's id
            self.assertIn(part, shown)

    def test_the_first_format_still_opens(self):
        saved = shutil.copytree(ROOT / "tests" / "saved" / "1", self.folder / "saved") / "repro.lua"
        self.sm5dbg("test", saved)
        self.sm5dbg(saved, *commands("lua sm5.expect_equal(s:stop(), { reason = 'breakpoint', instruction = 5, "
                                     "thread = { 20, 0, 0 }, point = 1 })",
                                     "lua s:run()", "lua sm5.expect_equal(s:eval('u0[0]'), (50 - 0) * 2)"), status=1)
        saved.write_text(saved.read_text().replace("require_format(1)", "require_format(99)"))
        self.assertIn("has format 99", self.sm5dbg(saved, "--batch", status=2))


if __name__ == "__main__":
    unittest.main()
