"""sm5dbg test"""
import re
import struct
import unittest
from xml.etree import ElementTree

from product import EXAMPLE, ProductTest

HEAD = 'local sm5 = require "sm5dbg"\n'
PASSES = HEAD + 'sm5.test("one", function() end)\nsm5.test("two", function() end)\n'


def results(tap):
    return re.findall(r"^(ok|not ok) \d+ - (.*)$", tap, re.M)


class Runner(ProductTest):
    def write(self, files):
        for name, text in files.items():
            (self.folder / name).parent.mkdir(exist_ok=True)
            (self.folder / name).write_text(text)

    def test_folders_run_in_order_and_a_failure_spares_the_next_test(self):
        self.write({"t/b.lua": HEAD + 'sm5.test("bad", function()\nassert(false, "no") end)\nsm5.test("next", print)',
                    "t/a/plain.lua": "print('hello')", "t/_helper.lua": "error()", "t/notes.txt": ""})
        tap = self.sm5dbg("test", "t", status=1)
        self.assertEqual(results(tap), [("ok", "t/a/plain.lua"), ("not ok", "t/b.lua: bad"), ("ok", "t/b.lua: next")])
        for line in ("TAP version 13", "# hello", "# t/b.lua:3: no", "1..3"):
            self.assertIn(line, tap.splitlines())

    def test_each_file_is_isolated(self):
        self.write({"a.lua": HEAD + 'sm5.test("spins", function() while true do print("x") end end)',
                    "b.lua": "leak = 1 os.exit(0)", "c.lua": "not lua",
                    "d.lua": 'os.execute("kill -KILL $PPID")', "e.lua": "assert(not leak and not io.read())"})
        tap = self.sm5dbg("test", ".", "--timeout", 2, "--trust", status=1, typed="typed\n")
        self.assertEqual([verdict for verdict, _ in results(tap)], ["not ok"] * 4 + ["ok"])
        for part in ("a.lua: spins", "--timeout raises", "before the end of the file", "c.lua:1:", "signal 9"):
            self.assertIn(part, tap)

    def test_filter_and_shards(self):
        self.write({f"{name}.lua": PASSES for name in "abcde"})
        self.assertEqual(len(results(self.sm5dbg("test", ".", "--filter", "two"))), 5)
        self.assertEqual(len(results(self.sm5dbg("test", ".", "--filter", "c.lua"))), 2)
        shards = [results(self.sm5dbg("test", ".", "--shard", f"{i}/3")) for i in (1, 2, 3)]
        self.assertEqual([len(shard) for shard in shards], [4, 4, 2])
        self.assertEqual(sorted(sum(shards, [])), results(self.sm5dbg("test", ".")))
        self.assertIn("1..0", self.sm5dbg("test", ".", "--shard", "6/6"))

    def test_bad_usage(self):
        self.write({"a.lua": PASSES, "empty/notes.txt": ""})
        for arguments, cause in [(["a.lua", "--shard", "0/2"], "found '0/2'"), (["a.lua", "--shard", "3/2"], "I/N"),
                                 (["a.lua", "--timeout", "soon"], "whole seconds"), (["b.lua"], "cannot open"),
                                 (["empty"], "no Lua files"), (["a.lua", "--filter", "three"], "'three'"),
                                 (["a.lua", "--junit", "no/r.xml"], "cannot write")]:
            with self.subTest(cause):
                self.assertIn(cause, self.sm5dbg("test", *arguments, status=2))

    def test_text_stays_text(self):
        self.write({"a<&.lua": HEAD + r'''
            local text = 'x # SKIP\nok 9 - <b a="1">]]>&\27[2J\r\xff\u{85}\u{fffe}é'
            sm5.test(text, function() print(text) error(text) end)'''})
        tap = self.sm5dbg("test", "a<&.lua", "--junit", "r.xml", status=1)
        self.assertEqual([line[:22] for line in tap.splitlines()[1:] if line[0] != "#"],
                         ["not ok 1 - a<&.lua: x ", "1..1"])
        self.assertIn(r"x \# SKIP", tap)
        self.assertNotIn("\33", tap)
        root = ElementTree.parse(self.folder / "r.xml").getroot()
        case = root.find("testsuite/testcase")
        self.assertEqual((root.get("tests"), root.get("failures"), case.get("classname")), ("1", "1", "a<&.lua"))
        for text in (case.get("name"), case.find("failure").text, case.find("system-out").text):
            self.assertRegex(text, r'x # SKIP\nok 9 - <b a="1">]]>&\?\[2J\?+é')

    def test_golden_files_change_only_with_update(self):
        session = EXAMPLE.parents[1] / "window" / "session.lua"
        self.write({"t/a.lua": HEAD + f'local s = sm5.open("{session}") s:run() sm5.expect_golden(s, "u0", "a.bin")'})
        golden = self.folder / "t" / "a.bin"
        self.assertIn("--update", self.sm5dbg("test", "t", status=1))
        self.assertFalse(golden.exists())
        self.sm5dbg("test", "t", "--update")
        self.assertEqual(struct.unpack_from("<2I", golden.read_bytes()), (0 + 10 + 20, 10 + 20 + 30))
        golden.write_bytes(b"\1" + golden.read_bytes()[1:])
        self.assertIn("u0[0] is 30, expected 1; written by thread 0,0,0", self.sm5dbg("test", "t", status=1))
        self.sm5dbg("test", "t", "--update")
        self.assertNotIn("updated", self.sm5dbg("test", "t", "--update"))

    def test_a_script_stops_at_a_failed_test_and_a_session_leaves_it_out(self):
        self.write({"a.lua": HEAD + f'sm5.test("bad", error)\nreturn sm5.open("{EXAMPLE}")'})
        self.assertIn("in the test 'bad'", self.sm5dbg("script", "a.lua", status=1))
        self.sm5dbg("a.lua", "--batch", "-ex", "stepi")


if __name__ == "__main__":
    unittest.main()
