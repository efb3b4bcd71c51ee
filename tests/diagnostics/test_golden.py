"""The exact text of diagnostics. Each program in golden/ has its own beside it, as NAME.txt.

Applying the fix-its of a program named fix_* must leave nothing to report.
After a change of wording, `GLP2CPP_UPDATE=1 ./dev test -R golden` rewrites the texts.
"""

import os
import shutil
import unittest
from pathlib import Path

from harness import Scratch
from reports import apply_fixes, check

GOLDEN = Path(__file__).resolve().parent / "golden"
PROGRAMS = sorted(path.name for path in GOLDEN.iterdir() if path.suffix != ".txt")


class Golden(Scratch):
    maxDiff = None

    def test_text(self):
        for program in PROGRAMS:
            with self.subTest(program):
                text = self.glp2cpp(program, "--check", cwd=GOLDEN, status=1).stderr
                expected = (GOLDEN / program).with_suffix(".txt")
                if os.environ.get("GLP2CPP_UPDATE"):
                    expected.write_text(text, encoding="utf-8")
                self.assertEqual(text, expected.read_text(encoding="utf-8"))

    def test_fixes(self):
        shutil.copytree(GOLDEN, self.dir, dirs_exist_ok=True)
        programs = [program for program in PROGRAMS if program.startswith("fix_")]
        self.assertTrue(programs)
        for program in programs:
            with self.subTest(program):
                apply_fixes(self.dir, check(self.dir, program))
                self.assertEqual(self.glp2cpp(program, "--check").stderr, "")


if __name__ == "__main__":
    unittest.main()
