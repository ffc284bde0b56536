"""Gives each fuzz target its seeds, and every input that once broke it. It needs no libFuzzer."""
import os
import subprocess
import unittest
from pathlib import Path

import seeds
from product import PROGRAM, ProductTest

KEPT = Path(__file__).resolve().parent / "kept"
REPLAY = Path(PROGRAM).parent / "fuzz_replay"


class Replay(ProductTest):
    def test_no_input_breaks_its_target(self):
        seeds.write(self.folder)
        for target in sorted({folder.name for folder in [*self.folder.iterdir(), *KEPT.glob("*/")] if folder.is_dir()}):
            with self.subTest(target=target):
                inputs = [*self.folder.glob(f"{target}/*"), *KEPT.glob(f"{target}/*")]
                self.assertTrue(inputs)
                done = subprocess.run([REPLAY, *inputs], env={**os.environ, "SM5_FUZZ_TARGET": target}, timeout=900,
                                      capture_output=True, text=True, errors="replace")
                self.assertEqual(done.returncode, 0, done.stderr[-4000:])


if __name__ == "__main__":
    unittest.main()
