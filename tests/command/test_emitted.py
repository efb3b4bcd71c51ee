"""Emitted C++ does not depend on where it was made, and Clang accepts it without a warning.

The conformance test holds the same programs to GCC's warnings.
"""

import shlex
import shutil
import unittest

from harness import CHECKOUT, Scratch

RUNNING_CASES = sorted((CHECKOUT / "tests/conformance/run").iterdir())


class Emitted(Scratch):
    def test_same_bytes_from_any_directory(self):
        for program in ("samples/social_graph", "samples/monitor.glp"):
            shutil.copytree(CHECKOUT / "samples", self.dir / "é b/samples", dirs_exist_ok=True)
            copy = self.dir / "é b" / program
            ways = [(CHECKOUT, program), (self.dir, copy), (copy.parent, f"./{copy.name}")]
            if copy.is_dir():
                ways += [(copy, "."), (copy.parent, f"{copy.name}/")]
            for header in ([], ["--header", self.dir / "app.hpp"]):
                results = set()
                for cwd, path in ways:
                    self.glp2cpp(path, "-o", self.dir / "app.cpp", *header, cwd=cwd)
                    results.add(self.read("app.cpp") + (self.read("app.hpp") if header else ""))
                self.assertEqual(len(results), 1, program)

    def test_formatting_changes_only_white_space_and_clang_finds_no_fault(self):
        flags = shlex.split(self.glp2cpp("--cxxflags").stdout)
        for case in [*RUNNING_CASES, CHECKOUT / "samples/social_graph"]:
            for schedule in ("--schedule=fast", "--schedule=fifo"):
                with self.subTest(case=case.name, schedule=schedule):
                    formatted = self.glp2cpp(case, schedule, "-o", "-").stdout
                    plain = self.glp2cpp(case, schedule, "-o", "-", "--no-format").stdout
                    self.assertTrue("".join(formatted.split()) == "".join(plain.split()))
                    self.call("clang++", *flags, "-Wall", "-Wextra", "-Wpedantic", "-Werror", "-fsyntax-only",
                              "-xc++", "-", input=formatted)


unittest.main()
