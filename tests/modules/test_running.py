"""Builds modules with --module, and hands them to goals from a program's command line."""

import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import DOUBLE, GLP2CPP, ILL_TYPED, Scratch

PROGRAMS = Path(__file__).resolve().parent / "programs"
BUILT = Path(tempfile.mkdtemp())

# The callers and plug-ins under each schedule, in every pair.
PAIRS = [(caller, plugin) for caller in ("fast", "fifo") for plugin in ("fast", "fifo")]


def setUpModule():
    unittest.addModuleCleanup(shutil.rmtree, BUILT)
    commands = [["relay.glp", "--module", BUILT / "relay.so"]]
    for schedule in ("fast", "fifo"):
        commands.append(["caller.glp", f"--schedule={schedule}", "--exe", BUILT / schedule])
        commands.append(["plugin.glp", f"--schedule={schedule}", "--module", BUILT / f"{schedule}.so"])
    for command in commands:
        subprocess.run([GLP2CPP, "-O0", *command], cwd=PROGRAMS, check=True)


class Activation(Scratch):
    def run_goal(self, goal, *options, status=0, caller="fast", plugin="fast"):
        modules = {"P": f"{plugin}.so", "R": "relay.so"}
        words = [f"--module={name}={file}" for name, file in modules.items() if re.search(rf"\b{name}\b", goal)]
        return self.call(BUILT / caller, *words, *options, goal, status=status, cwd=BUILT)

    def assert_answers(self, goal, *lines, status=0):
        """Gives the explanations of the last run. Tracing sends every goal through the matching table."""
        runs = [(*pair, []) for pair in PAIRS] + [("fast", "fast", ["--trace"]), ("fast", "fast", ["--nursery=1K"])]
        for caller, plugin, options in runs:
            result = self.run_goal(goal, *options, status=status, caller=caller, plugin=plugin)
            self.assertEqual(result.stdout.splitlines(), list(lines), result.args)
        return result.stderr


class Goals(Activation):
    def test_arguments_and_replies_pass_both_ways(self):
        self.assert_answers("doubled(P?, 21, D), count(P?, A, B)", "D = 42", "A = 2", "B = 5")

    def test_a_module_selects_on_the_callers_names(self):
        self.assert_answers("measure(P?, As)", "As = [4, 3, 6, 0, 24, -1, -2, -3, -4, -5]")

    def test_two_modules_agree_on_names_that_the_caller_lacks(self):
        self.assert_answers("pass_colour(P?, R?, 1, A), pass_colour(P?, R?, 2, B), run(name(teal, C), R?)",
                            "A = 'a plain colour'", "B = 'a blend'", "C = 'a plain colour'")

    def test_a_name_made_at_run_time_is_the_modules(self):
        self.assert_answers("string_concat([te, al], S), run(name(S?, N), R?), run(colour(2, C), P?)",
                            "S = teal", "N = 'a plain colour'", "C = blend(teal, [ochre, 1.5])")

    def test_a_module_activates_another_and_itself(self):
        self.assert_answers("nest(R?, P?, N)", "N = -10")

    def test_a_mutual_reference_is_shared(self):
        self.assert_answers("share_stream(P?, S)", "S = [1, 2]")

    def test_a_parameterised_export(self):
        self.assert_answers("pair(P?, S)", "S = [a, b]")

    def test_delegation(self):
        self.assert_answers("delegate(P?, D)", "D = 8")

    def test_run_waits_for_its_arguments(self):
        self.assert_answers("post(G?, M?), run(later(5, W), P?), module_of(P?, M), G = greet",
                            "hello", "from the module", "G = greet", "M = <module>", "W = awake")

    def test_the_runtime_serves_guards_and_arithmetic(self):
        self.assert_answers("run(classify(a, b, A), P?), run(classify(f(1), f(1), B), P?), "
                            "run(classify(P?, 1, C), P?), run(calculate(4.0, 3, D), P?)",
                            "A = before", "B = same", "C = module", "D = [6, 185, 4611686018427387907]")

    def test_idleness_takes_in_the_modules_goals(self):
        self.assert_answers("at_last(done), run(greet, P?)", "hello", "from the module", "done")

    def test_fifo_takes_the_same_turns_whatever_the_modules_schedule(self):
        for plugin in ("fast", "fifo"):
            result = self.run_goal("run(race, P?)", caller="fifo", plugin=plugin)
            self.assertEqual(result.stdout.split(), ["hare", "tortoise"])
        self.assertEqual(self.run_goal("run(race, P?)").stdout.split(), ["tortoise", "hare"])

    def test_a_stream_from_a_module_needs_no_growing_heap(self):
        result = self.run_goal("sum_naturals(P?, 1000000, S)", "--max-heap=4M")
        self.assertEqual(result.stdout, "S = 500000500000\n")

    def test_the_prompt_gives_modules_to_each_goal(self):
        result = self.call(BUILT / "fast", "-i", f"--module=P={BUILT}/fast.so",
                           input="doubled(P?, 1, A).\nown_sum(B).\ndoubled(P?, 2, C).\n")
        self.assertEqual(re.findall(r"\w = \d+", result.stdout), ["A = 2", "B = 6", "C = 4"])


class Agents(Activation):
    def test_each_thread_gets_the_module(self):
        result = self.run_goal("doubled(P?, N?, D)", "--thread", "doubled(P?, 2, N)")
        self.assertEqual(result.stdout, "D = 8\n")

    def test_a_module_does_not_cross_a_link(self):
        result = self.call(BUILT / "fast", f"--module=P={BUILT}/fast.so", "--thread", "give(P?, C)", "kind(C?, K)", status=5)
        self.assertEqual(result.stdout, "K = <unbound>\n")
        self.assertIn("a module cannot cross a link", result.stderr)


class Values(Activation):
    def test_self_module_needs_no_file(self):
        self.assert_answers("own_sum(S)", "S = 6")

    def test_a_module_is_a_constant_that_equals_itself(self):
        self.assert_answers("kind(P?, A), kind(p, B), module_of(P?, Me), same(Me?, P?, C), same(P?, R?, D)",
                            "A = module", "B = other", "Me = <module>", "C = yes", "D = no")

    def test_find_type_gives_the_printed_identity(self):
        table = self.glp2cpp(PROGRAMS / "plugin.glp", "--emit=identities").stdout
        identity = re.search(r"^counter/1 (\w+)$", table, re.M)[1]
        self.assertEqual(self.run_goal("identity(counter/1, T)").stdout.replace("'", ""), f"T = {identity}\n")

    def test_find_type_looks_in_the_scope_of_its_call(self):
        self.assert_answers("find_type(counter/1, A), identity(counter/2, B), identity(7, C), identity('_run'/2, D)",
                            "A = error", "B = error", "C = error", "D = error")
        answers = self.run_goal("find_type(merge/3, A), identity(N?/3, B), N = merge").stdout
        self.assertRegex(answers, r"^A = ('?[0-9a-f]{64}'?)\nN = merge\nB = \1\n$")

    def test_find_type_waits_for_a_ground_query(self):
        self.assertIn("`find_type(N? / 2, T)` waits", self.assert_answers("identity(N?/2, T)", "T = <unbound>", status=3))


class Refusals(Activation):
    def assert_lives_on(self, goal, *lines, reason):
        self.assertRegex(self.assert_answers(f"{goal}, doubled(P?, 1, D)", *lines, "D = 2", status=1), reason)

    def test_a_wrong_identity(self):
        self.assert_lives_on("mismatch(P?, N)", "N = <unbound>", reason=(
            r"caller.glp:\d+:\d+: error: `run\(shifted.*'fast.so' exports `shifted/2` with another type: "
            r"its identity is [0-9a-f]{64}, not [0-9a-f]{64}"))
        self.assert_lives_on("post_as(greet, 7, P?)", reason="with another type.*not 7")

    def test_a_missing_export(self):
        self.assert_lives_on("missing(P?, N)", "N = <unbound>", reason="'fast.so' does not export `absent/1`; it exports")
        self.assert_lives_on("post(double(1), P?)", reason="does not export `double/1`")
        self.assert_lives_on("post(send_to_user([a]), P?)", reason="does not export `send_to_user/1`")

    def test_a_term_that_is_no_goal(self):
        for term in ["7", "1.5", "[]", "[greet]", "P?"]:
            self.assert_lives_on(f"post({term}, P?)", reason="a goal must be a name or a structure")

    def test_any_arguments_are_survived(self):
        terms = ["1", "2.5", "teal", "[]", "[a|b]", "f(g(_))", "_", "X?", "P?", "[square(a), ring]", "[read(1), add(_)]"]
        for name in ["double", "areas", "counting", "colour", "append_to", "join"]:
            goal = ", ".join(f"post({name}({first}, {second}), P?)" for first in terms for second in terms)
            goal = re.sub(r"X\?", lambda reader: f"X{reader.start()}?", goal)
            with self.subTest(name):
                self.assertIn("goals failed", self.run_goal(goal, "--nursery=1K", status=1).stderr)

    def test_an_ill_typed_goal_is_rejected(self):
        for goal, error in [("run(sum(a, 0, S), P?)", "error"), ("sum([], P?, S)", "Module"),
                            ("run(sum([], 0, S), abc, P?)", "unproven-identity"), ("self_module(P)", "module-writer")]:
            with self.subTest(goal):
                result = self.run_goal(goal, status=2)
                self.assertEqual(result.stdout, "")
                self.assertIn(error, result.stderr)

    def test_bad_usage(self):
        for words, error in [(["--module=fast.so"], "as in M=plugin.so"), (["--module=m=fast.so"], "as in M=plugin.so"),
                             (["--module=M=fast.so"], "unused-module"), (["--module=M=a", "--module=M=b"], "M twice")]:
            with self.subTest(words):
                self.assertIn(error, self.run_goal("own_sum(S)", *words, status=2).stderr)


class Outcomes(Activation):
    def test_a_failure_in_a_module_is_placed(self):
        for goal, text in [("colour(3, _)", r"`colour\(3, \w+\)` failed(.|\n)*plugin.glp:\d+ of the module 'fast.so'"),
                           ("divide(1, 0, _)", r"1 // 0(.|\n)*plugin.glp:\d+ of the module 'fast.so'"),
                           ("join([1], _)", r"needs a list of strings(.|\n)*in the module 'fast.so'")]:
            self.assertRegex(self.assert_answers(f"post({goal}, P?)", status=1), text)

    def test_a_waiting_goal_of_a_module_is_suspended(self):
        for goal in ["counter(S?)", "double(N?, _)"]:
            self.assertRegex(self.assert_answers(f"run({goal}, P?)", status=3), r"plugin.glp:\d+ of the module 'fast.so', waits")

    def test_the_limits_hold(self):
        self.assertIn("--timeout", self.run_goal("run(spin, P?)", "--timeout=0.05", status=4).stderr)
        self.assertIn("--max-heap", self.run_goal("run(hoard([]), P?)", "--max-heap=1M", status=4).stderr)


class Files(Activation):
    def refusal(self, file, program=BUILT / "fast"):
        result = self.call(program, f"--module=P={file}", "doubled(P?, 1, D)", status=2)
        self.assertEqual(result.stdout, "")
        self.assertIn(f"cannot load the module '{file}'", result.stderr)
        return result.stderr

    def altered(self, old, new):
        module = (BUILT / "fast.so").read_bytes()
        self.assertIn(old, module)
        (self.dir / "altered.so").write_bytes(module.replace(old, new))
        return "altered.so"

    def test_a_file_that_is_no_module(self):
        self.assertIn("No such file", self.refusal("absent.so"))
        os.mkfifo(self.dir / "pipe")
        for file in [self.write("empty", ""), PROGRAMS / "plugin.glp", BUILT / "fifo", self.dir, "pipe"]:
            with self.subTest(file):
                self.assertIn("it is not a GLP module", self.refusal(file))

    def test_another_library_is_not_run(self):
        self.write("other.cpp", 'extern "C" int puts(const char*);\nint ran = puts("ran");\n')
        self.call("c++", "-shared", "-fPIC", "other.cpp", "-o", "other.so")
        self.assertIn("it is not a GLP module", self.refusal("other.so"))

    def test_a_file_that_is_cut_short(self):
        module = (BUILT / "fast.so").read_bytes()
        for size in (64, 4096, len(module) // 2, len(module) - 1):
            (self.dir / "short.so").write_bytes(module[:size])
            self.assertIn("cut short", self.refusal("short.so"))

    def test_another_version(self):
        self.assertRegex(self.refusal(self.altered(b"\nruntime 0", b"\nruntime 9")), "built for runtime version 9.*this is 0")
        self.assertIn("has format 2", self.refusal(self.altered(b"glp module 1", b"glp module 2")))

    def test_a_path_is_taken_as_it_is(self):
        for name in ["libm.so.6", "$ORIGIN", "a=b c.so"]:
            shutil.copy(BUILT / "fast.so", self.dir / name)
            self.assertEqual(self.call(BUILT / "fast", f"--module=P={name}", "doubled(P?, 1, D)").stdout, "D = 2\n")

    def test_the_table_lists_the_exports(self):
        table = re.search(rb"glp module 1\nruntime \S+\nschedule fifo\n([^\0]*)", (BUILT / "fifo.so").read_bytes())[1]
        listed = re.sub(r"export (\w+) \d+ (.*)", r"\2 \1", table.decode())
        self.assertEqual(listed, self.glp2cpp(PROGRAMS / "plugin.glp", "--emit=identities").stdout)

    def test_a_static_executable_activates_only_itself(self):
        self.write("p.glp", DOUBLE)
        self.glp2cpp("p.glp", "-O0", "--static", "--exe", "p")
        self.assertIn("statically linked", self.refusal(BUILT / "fast.so", "./p"))
        goal = "self_module(M), find_type(double/2, _T), run(double(4, D), M?)"
        self.assertEqual(self.call("./p", goal).stdout, "M = <module>\nD = 8\n")

    def test_a_directory_exports_only_its_entry_points(self):
        self.write("lib/self.glp", "exported " + DOUBLE + "procedure secret.\nsecret.\nexported procedure go.\ngo :- secret.\n")
        self.glp2cpp("lib", "-O0", "--module", "lib.so", "-o", "lib.cpp", "--depfile", "lib.d")
        self.assertTrue(self.read("lib.d").startswith("lib.so:"))
        self.assertEqual(self.read("lib.cpp"), self.glp2cpp("lib", "--emit=module").stdout)
        result = self.call(BUILT / "fast", "--module=P=lib.so", "post(secret, P?)", status=1)
        self.assertIn("does not export `secret/0`; it exports `double/2`, `go/0`", result.stderr)

    def test_a_failed_build_leaves_the_old_module(self):
        self.write("old.so", "old")
        self.glp2cpp(self.write("bad.glp", ILL_TYPED), "--module", "old.so", status=1)
        self.glp2cpp(self.write("good.glp", DOUBLE), "--module", "old.so", env={"CXX": "false"}, status=2)
        for words in (["--exe", "p"], ["--run", "p"], ["--static"], ["-o", "p.cpp", "--header", "p.hpp"]):
            self.glp2cpp("good.glp", "--module", "old.so", *words, status=2)
        self.assertEqual((self.read("old.so"), self.listing()), ("old", ["bad.glp", "good.glp", "old.so"]))


if __name__ == "__main__":
    unittest.main()
