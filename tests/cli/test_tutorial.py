"""Follows docs/tutorial.md, and checks that the program prints what it shows."""
import re
import shlex
import shutil
import unittest

from product import ROOT, ProductTest


class Tutorial(ProductTest):
    def test_every_block(self):
        work = shutil.copytree(ROOT / "examples" / "window", self.folder / "window")
        blocks = re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", (ROOT / "docs" / "tutorial.md").read_text(), re.M | re.S)
        self.assertGreater(len(blocks), 4)
        session = []
        for language, name, text in blocks:
            if language == "lua":
                (work / name).write_text(text)
            for prompt, line, shown in re.findall(r"^(\$ sm5dbg|\(sm5dbg\)) (.*)\n((?:[^$(].*\n)*)", text, re.M):
                if prompt == "(sm5dbg)":
                    session += ["-ex", line]
                    arguments = [*session[:-2], "-ex", "lua '--mark--'", *session[-2:], "--batch"]
                    printed = self.sm5dbg(*arguments, cwd=work).split("--mark--\n")[1]
                elif "--cli" in line:
                    session = shlex.split(line)
                    continue
                else:
                    printed = self.sm5dbg(*shlex.split(line), cwd=work, status=int("not ok" in shown))
                pattern = ".*".join(re.escape(" ".join(part.split())) for part in shown.split("…"))
                self.assertRegex(" ".join(printed.split()), pattern or ".*")


if __name__ == "__main__":
    unittest.main()
