"""--exe, --run, --repl and the flags for building by hand."""

import os
import shlex
import subprocess
import time
import unittest

from harness import DOUBLE, GLP2CPP, ILL_TYPED, Scratch

OUTCOMES = DOUBLE + """
procedure zero(Integer?).
zero(0).
procedure spin(Integer?).
spin(N) :- M := N? + 1, spin(M?).
"""

# Stands in for the C++ compiler: it counts its calls, and its "executable" is `echo`.
FAKE_COMPILER = """
echo "$@" >> calls
while [ "$1" != -o ]; do shift; done
cp /bin/echo "$2"
"""


class RealCompiler(Scratch):
    def test_run_passes_on_output_and_every_status(self):
        self.write("a $(b) 'c'.glp", OUTCOMES)
        for goal, more, status, out in [
            ("double(21, X)", [], 0, "X = 42\n"),
            ("zero(1), double(1, X)", [], 1, "X = 2\n"),
            ("double(a, X)", [], 2, ""),
            ("-double", [], 2, ""),
            ("double(N?, X)", [], 3, "X = <unbound>\n"),
            ("spin(0)", ["--", "--timeout", "1"], 4, ""),
        ]:
            result = self.glp2cpp("a $(b) 'c'.glp", "-O0", f"--run={goal}", *more, status=status)
            self.assertEqual(result.stdout, out)
        self.assertEqual(len(list(self.cache.iterdir())), 1)

    def test_printed_flags_build_the_emitted_file(self):
        self.write("p.glp", DOUBLE)
        self.glp2cpp("p.glp", "-o", "p.cpp")
        flags, libs = (shlex.split(self.glp2cpp(option).stdout) for option in ("--cxxflags", "--libs"))
        self.call("c++", *flags, "p.cpp", *libs)
        self.assertEqual(self.call("./a.out", "double(4, X)").stdout, "X = 8\n")

    def test_repl_reloads_and_keeps_the_old_program_if_the_new_is_rejected(self):
        self.write("p.glp", DOUBLE)
        with subprocess.Popen([GLP2CPP, "p.glp", "--repl", "-O0"], cwd=self.dir, env=self.env, text=True, bufsize=1,
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as repl:
            def answer(lines):
                repl.stdin.write(lines)
                shown = ""
                while "X = " not in shown and (line := repl.stdout.readline()):
                    shown += line
                return shown

            self.assertIn("X = 10\n", answer("double(5, X).\n"))
            self.write("p.glp", ILL_TYPED)
            self.assertRegex(answer(":reload\ndouble(6, X).\n"), r"(?s)p\.glp:2:5: error.*X = 12\n")
            self.write("p.glp", DOUBLE.replace("2", "3"))
            self.assertIn("X = 21\n", answer(":reload\ndouble(7, X).\n"))
            repl.communicate()
            self.assertEqual(repl.returncode, 0)


class FakeCompiler(Scratch):
    def setUp(self):
        super().setUp()
        self.write("p.glp", DOUBLE)
        self.env["CXX"] = self.script("tool box/cxx", FAKE_COMPILER)

    def builds_after_run(self, *words, path="p.glp", **options):
        self.assertEqual(self.glp2cpp(path, "--run", "goal", *words, **options).stdout, "-- goal\n")
        return len(self.read("calls").splitlines())

    def test_cxx_holds_words_and_no_shell_reads_them(self):
        self.glp2cpp("p.glp", "--exe", "app", env={"CXX": "'./tool box/cxx' -DA=$(touch\\ x) ;"})
        self.assertRegex(self.read("calls"), r"^-DA=\$\(touch x\) ; .*-ffp-contract=off .*-O2 ")
        self.assertEqual(self.listing(), ["app", "calls", "p.glp", "tool box"])

    def test_cache_is_keyed_by_content(self):
        self.assertEqual(self.builds_after_run(), 1)
        self.write("elsewhere/p.glp", DOUBLE)
        self.assertEqual(self.builds_after_run(path="elsewhere/p.glp"), 1)
        self.assertEqual(self.builds_after_run("--schedule=fifo"), 2)
        self.assertEqual(self.builds_after_run("-O1"), 3)
        self.write("p.glp", DOUBLE.replace("2", "3"))
        self.assertEqual(self.builds_after_run(), 4)
        self.script("tool box/cxx", FAKE_COMPILER + "# a newer compiler\n")
        self.assertEqual(self.builds_after_run(), 5)
        self.assertEqual(self.builds_after_run(), 5)

    def test_cache_that_others_can_write_is_not_trusted(self):
        self.builds_after_run()
        self.assertEqual(self.cache.stat().st_mode & 0o777, 0o700)
        next(self.cache.iterdir()).chmod(0o777)
        self.assertEqual(self.builds_after_run(), 2)
        self.assertEqual(self.builds_after_run(), 2)
        self.cache.chmod(0o777)
        self.assertEqual(self.builds_after_run(), 3)
        self.assertEqual(self.builds_after_run(env={"GLP2CPP_CACHE_DIR": "p.glp/impossible"}), 4)
        self.assertEqual(list(self.tmp.iterdir()), [])

    def test_cache_is_pruned_of_its_own_earlier_entries_whatever_their_times(self):
        self.cache.mkdir(mode=0o700)
        for name in ["notes.txt", *(f"{number}.glp2cpp-1" for number in range(80))]:
            (self.cache / name).write_text("old")
            os.utime(self.cache / name, (time.time() + 3600,) * 2)
        self.assertEqual([self.builds_after_run(), self.builds_after_run()], [1, 1])
        self.assertEqual(len(list(self.cache.iterdir())), 65)
        self.assertTrue((self.cache / "notes.txt").exists())

    def test_run_also_writes_what_is_asked_for_with_one_build(self):
        self.assertEqual(self.builds_after_run("--exe", "app", "-o", "app.cpp"), 1)
        self.assertEqual(self.call("./app", "hello").stdout, "hello\n")
        self.assertIn("#include", self.read("app.cpp"))


unittest.main()
