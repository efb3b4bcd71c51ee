"""Two programs with the same names in one binary, linked in each way and under each sanitizer."""

import shlex
import unittest
from pathlib import Path

from harness import Scratch

HERE = Path(__file__).resolve().parent
EXPECTED = "42 hi!\nexceptions: 20 20\nown engines: 8000\none engine: 8000\n"


class Guest(Scratch):
    def setUp(self):
        super().setUp()
        for side in ("left", "right"):
            self.glp2cpp(HERE / f"{side}.glp", "-o", f"{side}.cpp", "--header", f"{side}.hpp")
        self.flags = [*shlex.split(self.glp2cpp("--cxxflags").stdout), "-I.",
                      "-Wall", "-Wextra", "-Wpedantic", "-Werror"]
        self.libs = shlex.split(self.glp2cpp("--libs").stdout)

    def cxx(self, *words, compiler="g++"):
        self.call(compiler, *self.flags, *words)

    def link_and_run(self, *words, compiler="g++"):
        self.cxx(HERE / "guest.cpp", *words, *self.libs, "-o", "guest", compiler=compiler)
        result = self.call("./guest")
        self.assertEqual((result.stdout, result.stderr), (EXPECTED, ""))

    def test_static_library_with_gc_sections_and_lto(self):
        options = ["-O1", "-flto", "-ffunction-sections", "-fdata-sections"]
        self.cxx(*options, "-c", "left.cpp", "right.cpp")
        self.call("gcc-ar", "rcs", "libboth.a", "left.o", "right.o")
        self.link_and_run(*options, "libboth.a", "-Wl,--gc-sections")

    def test_shared_libraries_with_hidden_visibility(self):
        options = ["-fvisibility=hidden", "-fvisibility-inlines-hidden"]
        for side in ("left", "right"):
            self.cxx(*options, "-fPIC", "-shared", f"{side}.cpp", *self.libs, "-o", f"lib{side}.so",
                     compiler="clang++")
        self.link_and_run(*options, "-L.", "-lleft", "-lright", "-Wl,-rpath,$ORIGIN", compiler="clang++")

    def test_address_sanitizer(self):
        self.env["ASAN_OPTIONS"] = "detect_stack_use_after_return=1"
        self.link_and_run("-fsanitize=address,undefined", "left.cpp", "right.cpp")

    def test_thread_sanitizer(self):
        self.link_and_run("-fsanitize=thread", "left.cpp", "right.cpp")


if __name__ == "__main__":
    unittest.main()
