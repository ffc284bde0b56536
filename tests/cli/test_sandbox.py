import os
import subprocess
import unittest
from pathlib import Path

from product import EXAMPLE, PROGRAM, ROOT, ProductTest

HEAD = f'local sm5 = require "sm5dbg" local s = sm5.open("{EXAMPLE}")\n'


class Sandbox(ProductTest):
    """The script is in own/, and runs in work/. work-other/ is out of bounds."""

    def setUp(self):
        super().setUp()
        self.own, self.work, self.other = (self.folder / name for name in ("own", "work", "work-other"))
        for folder in (self.own, self.work, self.other):
            folder.mkdir()
        (self.other / "kept").write_text("kept")
        (self.work / "mine").write_text("mine")
        (self.work / "folder-link").symlink_to(self.other)
        (self.work / "file-link").symlink_to(self.other / "kept")
        (self.work / "dangling").symlink_to(self.other / "new")

    def script(self, code, *flags, status=0, subcommand="script"):
        (self.own / "a.lua").write_text(HEAD + code)
        return self.sm5dbg(subcommand, *flags, "../own/a.lua", cwd=self.work, status=status)

    def assert_untouched(self):
        self.assertEqual({path.name: path.read_text() for path in self.other.iterdir()}, {"kept": "kept"})

    def test_what_needs_trust(self):
        for code in ['os.execute("true")', 'io.popen("true")', 'package.loadlib("none.so", "f")', "os.tmpname()",
                     "debug.getregistry()", "debug.setmetatable(s, nil)", "debug.sethook()",
                     'require("debug").getupvalue(s.bind, 1)',
                     'io.open("../work-other/new", "w")', 'io.open("folder-link/new", "a")',
                     'io.open("file-link", "r+")', 'io.open("dangling", "w")', 'io.output("folder-link/../escaped")',
                     f'io.open("{self.other}/new", "wb")', 'os.remove("folder-link/kept")', 'os.remove("../own/")',
                     'os.rename("mine", "folder-link/new")', 'os.rename("folder-link/kept", "taken")',
                     's:dump("u0", "../work-other/new")', 's:save("../work-other/new.lua")',
                     's:dump("u0", "../work/file-link,type=f32")',
                     's:command("dump u0=file-link")', 's:command("save folder-link/new.lua")']:
            with self.subTest(code):
                self.assertRegex(self.script(code, status=1), r"a\.lua:2: .*--trust")
                self.assert_untouched()

    def test_every_subcommand_has_it(self):
        self.assertIn("--trust", self.script('s:run() sm5.expect_golden(s, "u0", "../work-other/kept")', "--update",
                                             subcommand="test", status=1))
        for subcommand in ("run", "debug"):
            self.assertIn("--trust", self.script('os.execute("true") return s', subcommand=subcommand, status=2))
        self.assert_untouched()

    def test_only_text_is_loaded(self):
        self.script('''
            assert(io.open("../own/binary.lua", "wb")):write(string.dump(function() end)):close()
            assert(not load(string.dump(function() end), "x", "b") and not loadfile("../own/binary.lua"))
            package.path = "../own/?.lua"
            assert(not pcall(dofile, "../own/binary.lua") and not pcall(require, "binary"))
            assert(load("return x", "x", "t", { x = 1 })() == 1 and load("return math")() == math)
            assert(not debug.getinfo(1, "f").func and #package.searchers == 3)''')

    def test_its_own_folders_are_open(self):
        self.script('''assert(io.open("new", "w")):close() assert(os.rename("new", sm5.path("moved")))
                       assert(os.remove("file-link")) s:dump("u0", "dumped")''')
        self.assertEqual(sorted(path.name for path in self.own.iterdir()), ["a.lua", "dumped", "moved"])
        self.assert_untouched()

    def test_trust_lifts_it_and_the_user_is_never_bound(self):
        self.script('assert(os.execute("true")) s:dump("u0", "../work-other/one")', "--trust")
        self.script("return s", "--batch", "-ex", "dump u0=folder-link/two", "-ex", "save folder-link/three.lua",
                    subcommand="debug")
        for name in ("one", "two", "three.lua"):
            self.assertTrue((self.other / name).exists())

    def test_require_looks_beside_the_script_and_not_in_the_working_folder(self):
        (self.own / "helper.lua").write_text("return 'own'")
        (self.work / "planted.lua").write_text("return 'planted'")
        for flags in ([], ["--trust"]):
            self.script('assert(require "helper" == "own" and not pcall(require, "planted"))', *flags)


class StockLua(ProductTest):
    def test_the_module_loads_and_brings_no_lua_of_its_own(self):
        module = Path(PROGRAM).with_name("sm5dbg.so")
        self.assertNotIn(b"liblua5", module.read_bytes())
        if b"__asan_init" in module.read_bytes() or b"__tsan_init" in module.read_bytes():
            self.skipTest("a stock interpreter has no sanitizer runtime")
        tests = ROOT / "tests" / "lua"
        environment = {**os.environ, "LUA_CPATH": str(module.with_name("?.so")), "LUA_PATH": str(tests / "?.lua")}
        for name in ("session", "time", "expect", "annotations"):
            done = subprocess.run(["lua5.4", tests / f"{name}.lua"], env=environment, capture_output=True, text=True)
            self.assertEqual((done.returncode, done.stderr), (0, ""))


if __name__ == "__main__":
    unittest.main()
