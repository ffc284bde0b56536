"""Runs the built program, whose path CTest puts in $SM5DBG."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.path.abspath(os.environ.get("SM5DBG", ROOT / "build" / "sm5dbg"))
EXAMPLE = ROOT / "examples" / "slope" / "session.lua"


class ProductTest(unittest.TestCase):
    """Each test gets an empty folder of its own."""

    def setUp(self):
        temporary = tempfile.TemporaryDirectory()
        self.addCleanup(temporary.cleanup)
        self.folder = Path(temporary.name)

    def sm5dbg(self, *arguments, status=0, typed="", cwd=None):
        """Returns what it printed, on both streams."""
        done = subprocess.run([PROGRAM, *map(str, arguments)], input=typed, cwd=cwd or self.folder, timeout=300,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace")
        self.assertEqual(done.returncode, status, done.stdout)
        self.assertNotIn("Sanitizer", done.stdout)
        self.assertNotIn("runtime error", done.stdout)
        return done.stdout
