"""Runs every folder under tests/cases; its README describes them."""
import json
import math
import struct
import unittest

from product import ROOT, ProductTest

FORMATS = {"u8": "B", "u16": "H", "u32": "I", "i32": "i", "f16": "e", "f32": "f", "f64": "d"}


def values_of(path, kind):
    return [value for (value,) in struct.iter_unpack("<" + FORMATS[kind], path.read_bytes())]


def agrees(got, wanted, tolerance):
    if wanted is None or got == wanted:
        return True
    if not math.isfinite(wanted):
        return math.isnan(wanted) and math.isnan(got)
    scale = 1 if isinstance(got, int) else max(1, abs(wanted))
    return abs(got - wanted) <= tolerance * scale


class Cases(ProductTest):
    def check_dump(self, source, slot, expected):
        kind = expected.get("as", "u32")
        got = values_of(self.folder / slot, kind)
        wanted = expected["values"] if "values" in expected else values_of(source / expected["file"], kind)
        self.assertEqual(len(got), len(wanted), slot)
        tolerance = expected.get("tolerance", 0)
        wrong = [(i, *pair) for i, pair in enumerate(zip(got, wanted)) if not agrees(*pair, tolerance)]
        self.assertEqual(wrong[:5], [], f"{slot}: (index, got, wanted)")

    def check_findings(self, case):
        found = json.loads((self.folder / "report.json").read_text())["findings"]
        wanted = case.get("findings", [])
        for fields in wanted:
            self.assertIn(fields, [{key: finding[key] for key in fields} for finding in found])
        errors = {finding["rule"] for finding in found if finding["severity"] == "error"}
        self.assertLessEqual(errors, {fields["rule"] for fields in wanted} | set(case.get("allowed", [])))

    def check(self, source, case, shader, flags):
        dumps = [word for slot in case.get("expect", {}) for word in ("--dump", f"{slot}={self.folder / slot}")]
        self.sm5dbg("run", shader, *case["args"], *dumps, *flags, "--report", self.folder / "report.json",
                    cwd=source, status=case["exit"])
        for slot, expected in case.get("expect", {}).items():
            self.check_dump(source, slot, expected)
        if case["exit"] != 2:
            self.check_findings(case)

    def check_all(self, pattern, *flags):
        paths = sorted((ROOT / "tests" / "cases").glob(f"{pattern}/case.json"))
        self.assertTrue(paths)
        for path in paths:
            case = json.loads(path.read_text())
            for shader in case.get("shaders", ["shader.dxbc", "shader.asm"]):
                with self.subTest(case=path.parent.name, shader=shader):
                    self.check(path.parent, case, shader, flags)

    def test_on_the_fastest_cpu_path(self):
        self.check_all("*/*")

    def test_under_other_schedules(self):
        """Where an answer depends on the order of threads, a case does not compare it."""
        for schedule in "reverse", "seed:1":
            with self.subTest(schedule):
                self.check_all("[bk]*/*", "--schedule", schedule)

    def test_on_three_host_threads(self):
        self.check_all("*/*", "--jobs", 3)

    def test_on_the_portable_cpu_path(self):
        self.check_all("*/*", "--cpu", "portable")


if __name__ == "__main__":
    unittest.main()
