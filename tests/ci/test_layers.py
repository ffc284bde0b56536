"""The check that includes point one way, on a small tree of its own."""
import subprocess
import sys
import unittest

from product import ROOT, ProductTest


class Layers(ProductTest):
    def accepts(self, source, included):
        for name in "core/include/sm5dbg/base.h", "core/base/a.h", "core/exec/a.h", "script/a.h", "ui/a.h", source:
            path = self.folder / "src" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(f"#include {included}\n" if name == source else "")
        done = subprocess.run([sys.executable, ROOT / ".ci/layers.py", f"src/{source}"], cwd=self.folder,
                              capture_output=True, text=True)
        self.assertEqual(done.stderr.startswith(f"src/{source}:"), done.returncode != 0, done.stderr)
        return done.returncode == 0

    def test_downwards_is_allowed(self):
        for case in [("ui/b.c", '"script/a.h"'), ("ui/b.c", "<sm5dbg/base.h>"), ("script/b.c", "<lua.h>"),
                     ("core/debug/b.c", '"exec/a.h"'), ("core/exec/ops/b.c", '"exec/a.h"')]:
            self.assertTrue(self.accepts(*case), case)

    def test_upwards_and_into_the_core_are_not(self):
        for case in [("script/b.c", '"ui/a.h"'), ("ui/b.c", '"core/base/a.h"'), ("core/check/b.c", '"exec/a.h"'),
                     ("core/base/b.c", '"../exec/a.h"'), ("core/include/sm5dbg/b.h", '"base/a.h"'),
                     ("core/debug/b.c", "<lua.h>"), ("core/new/b.c", "<stdio.h>")]:
            self.assertFalse(self.accepts(*case), case)


if __name__ == "__main__":
    unittest.main()
