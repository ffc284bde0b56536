"""Random programs give the same bits however sm5dbg runs them."""
import unittest

import compare
from product import PROGRAM, ProductTest


class Paths(ProductTest):
    def check(self, *flags):
        for seed in range(1, 5):
            program = compare.generate(seed, True, list(compare.PARTS))
            self.assertEqual(compare.compare(program, PROGRAM, [PROGRAM, "run", *flags], self.folder), [], seed)

    def test_the_portable_path_agrees_with_the_fastest(self):
        self.check("--cpu", "portable")

    def test_results_do_not_depend_on_which_threads_run_together(self):
        self.check("--schedule", "seed:5")

    def test_checks_change_no_result(self):
        self.check("--checks", "none")
        self.check("--checks", "all,nan,div-zero,shift-mask,convert-clamp")

    def test_a_disagreement_is_noticed(self):
        program = compare.generate(1, False, ["flow"])
        zeros = 'head -c "$(wc -c < u0.bin)" /dev/zero > theirs.bin'
        self.assertEqual(len(compare.compare(program, PROGRAM, ["sh", "-c", zeros], self.folder)), len(program.probes))


if __name__ == "__main__":
    unittest.main()
