"""A compiled program's command line, explanations, tracer, limits and prompt."""

import os
import pty
import re
import resource
import select
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import CHECKOUT, GLP2CPP, Scratch

SOURCE = Path(__file__).with_name("troubles.glp")
BUILT = tempfile.TemporaryDirectory()
APP = Path(BUILT.name, "app")
PATIENCE = 300


def setUpModule():
    unittest.addModuleCleanup(BUILT.cleanup)
    subprocess.run([GLP2CPP, SOURCE, "--exe", APP, "-O0"], check=True, capture_output=True)


def place(name):
    """Cites the line that ends in the comment `% name`."""
    lines = SOURCE.read_text().split("\n")
    return f"troubles.glp:{1 + [line.endswith(f'% {name}') for line in lines].index(True)}"


def limit(kind, size):
    return lambda: resource.setrlimit(kind, (size, size))


class Troubles(Scratch):
    def app(self, *words, **options):
        return self.call(APP, *words, **options)

    def assert_says(self, text, *lines):
        """Each of `lines` is a whole line of `text`, in which `*` stands for anything."""
        for line in lines:
            self.assertRegex(text, "(?m)^" + ".*".join(map(re.escape, line.split("*"))) + "$")


class CommandLine(Troubles):
    def test_runs_main_without_a_goal(self):
        result = self.app()
        self.assertEqual((result.stdout, result.stderr), ("hello\n", ""))

    def test_options_stand_anywhere_and_take_values_both_ways(self):
        for words in (["--max-heap", "1.5GiB", "--timeout=900"], ["--nursery=1k", "--color", "never"]):
            self.assertEqual(self.app(*words, "--", "double(4, X).").stdout, "X = 8\n")
            self.assertEqual(self.app("double(4, X)", *words).stdout, "X = 8\n")

    def test_bad_usage_runs_nothing(self):
        for words, message in [
            (["--trac"], "unknown option '--trac'; did you mean '--trace'?"),
            (["--max-heap"], "--max-heap needs a value*"),
            (["--max-heap", "12X"], "--max-heap needs a positive size*not '12X'"),
            (["--max-heap=0"], "--max-heap needs a positive size*"),
            (["--max-heap=99999999T"], "--max-heap needs a positive size*"),
            (["--timeout=-1"], "--timeout needs a positive number*"),
            (["--timeout=nan"], "--timeout needs a positive number*"),
            (["--stats=yes"], "--stats takes no value"),
            (["--schedule=fifo"], "the schedule is fixed when a program is built*"),
            (["double(4,", "X)"], "'X)' is a second goal*"),
        ]:
            result = self.app(*words, status=2)
            self.assertEqual(result.stdout, "")
            self.assert_says(result.stderr, f"app: error: {message}")

    def test_a_rejected_goal_is_shown_with_its_fault(self):
        result = self.app("main, double(four, X)", status=2)
        self.assertEqual(result.stdout, "")
        self.assert_says(result.stderr, "<goal>:1:14: error: *", "* | main, double(four, X)")

    def test_help_version_and_list(self):
        documented = "".join(page.read_text() for page in CHECKOUT.glob("docs/*.md"))
        options = re.findall(r"(?m)^  .{4}(--[a-z-]+)", self.app("--help").stdout)
        self.assertLessEqual({"--max-heap", "--timeout", "--trace", "--stats"}, set(options))
        self.assertEqual([option for option in options if f"`{option}" not in documented], [])
        self.assert_says(self.app("--version").stdout, "app, compiled by glp2cpp * with --schedule=fast")
        self.assert_says(self.app("--list").stdout, "procedure double(Integer?, Integer).")

    def test_a_full_disk_stops_the_run(self):
        with open("/dev/full", "w") as full:
            for goal in ("main", "chatter"):
                result = self.app(goal, stdout=full, status=2)
                self.assert_says(result.stderr, "app: error: cannot write to standard output: No space*")

    def test_output_does_not_wait_for_the_end(self):
        for endless in ("spin", "nap(9000000)"):
            with subprocess.Popen([APP, f"main, {endless}"], stdout=subprocess.PIPE) as process:
                is_ready = select.select([process.stdout], [], [], PATIENCE)[0]
                process.kill()
                self.assertTrue(is_ready)
                self.assertEqual(process.stdout.read(), b"hello\n")

    def test_colour(self):
        self.assertIn("\x1b[", self.app("--color=always", "deadlock", status=3).stderr)
        self.assertNotIn("\x1b[", self.app("deadlock", status=3).stderr)


class Failures(Troubles):
    def test_each_clause_says_what_it_objects_to(self):
        result = self.app("count_below(0, L)", status=1)
        self.assertEqual(result.stdout, "L = <unbound>\n")
        self.assert_says(result.stderr,
                         f"{place('count')}:11: error: `count(-1, *)` failed: no clause applies [goal-failed]",
                         f"{place('count-zero')}:7: note: `-1` does not match this",
                         f"{place('count-more')}:23: note: the guard `-1 > 0` fails",
                         f"{place('count_below')}:37: note: perhaps called here",
                         "* | count(0, []).*", "app: failed: 1 goal failed")

    def test_outputs_have_their_names_from_the_goal(self):
        self.assert_says(self.app("digit(7, Name)", status=1).stderr,
                         "*`digit(7, Name)` failed*", "<goal>:1:1: note: called here")

    def test_arithmetic_cites_the_operation(self):
        self.assert_says(self.app("share(4, 0, E)", status=1).stderr,
                         f"{place('share')}:43: error: `* := 4 // 0` aborted: division by zero [goal-aborted]")
        self.assert_says(self.app("A := 1 + 1, B := sqrt(-1)", status=1).stderr,
                         "<goal>:1:13: error: `B := sqrt(-1)` aborted: *domain*")

    def test_a_system_predicate_is_cited_at_the_call_and_by_its_public_name(self):
        result = self.app("label(1000, T)", status=1)
        self.assert_says(result.stderr, f"{place('label')}:37: error: `term_to_string(Infinity, ...)` aborted*")
        self.assertNotIn("_quote", result.stderr)
        self.assert_says(self.app("main, random(1, 0, A, B)", status=1).stderr,
                         "<goal>:1:7: error: `random(1, 0, *)` failed*", "*help: the guard `0 >= 1` fails")
        self.assert_says(self.app("T =.. [1, 2]", status=1).stderr, "*`... =.. [1, 2]` aborted*")

    def test_many_failures_are_counted(self):
        errors = self.app("fail_often(10000)", status=1).stderr
        self.assertEqual(errors.count("[goal-failed]"), 5)
        self.assert_says(errors, "app: failed: 10000 goals failed (the first 5 are shown)")


class Suspensions(Troubles):
    def assert_explains(self, goal, *lines):
        """Also when the collector has found the stuck goals before the end."""
        self.assert_says(self.app(goal, status=3).stderr, *lines)
        self.assert_says(self.app("--nursery=256", f"{goal}, count(2000, _)", status=3).stderr, *lines)

    def test_cycle(self):
        self.assert_explains(
            "deadlock", "*: error: deadlock in a cycle of 2 goals: * [wait-cycle]",
            f"{place('ping')}:1: *`ping(Left?, Right)`, started at {place('deadlock')}, waits for `Left?`, "
            "whose writer is held by `pong(Right?, Left)`*",
            f"{place('pong')}:1: *waits for `Right?`, whose writer is held by `ping(Left?, Right)`*",
            "app: suspended: 2 goals wait, and nothing can wake them")
        self.assert_explains("ping(A?, A)", "*`ping(A?, A)` waits for `A?`, whose writer it holds itself [wait-cycle]")

    def test_dropped_writer(self):
        self.assert_explains(
            "forgotten(X)", f"{place('ping')}:1: error: *for `Promise?`, whose writer was dropped [dropped-writer]",
            f"{place('forgetful')}:11: note: perhaps here*")
        self.assert_explains("unanswered(X)", "*[dropped-writer]", f"{place('deaf')}:7: note: perhaps here*")

    def test_open_input_and_what_waits_behind_it(self):
        self.assert_explains(
            "sum([1|More?], 0, T), double(T?, D)",
            f"{place('sum')}:1: warning: `sum(More?, 1, T)` waits for `More?`, an open input* [open-input]",
            f"{place('double')}:18: note: `D := T? *` waits for `T?`, whose writer is held by `sum(More?, 1, T)`")
        self.assert_explains("client(R, X)", "*an open input: its writer is in the answer `R` [open-input]")

    def test_a_loop_that_an_input_could_start_is_no_deadlock(self):
        result = self.app("merge(In?, Back?, Out), mwm([merge(Out?)], Back), sum(Other?, 0, _)", status=3)
        self.assertIn("[open-input]", result.stderr)
        self.assertNotRegex(result.stderr, "wait-cycle|dropped-writer|_mwm")

    def test_a_million_goals_give_a_summary(self):
        for goal, name in [("chain(1000000, In?, _)", "open-input"), ("deadlocks(500000)", "wait-cycle")]:
            errors = self.app(goal, status=3).stderr
            self.assertLess(errors.count("\n"), 50)
            self.assert_says(errors, f"*[{name}]", "app: suspended: 1000000 goals wait*", "* ping/2 at troubles.glp:*")

    def test_a_goal_that_is_kept_to_be_explained_does_not_fill_the_heap(self):
        result = self.app("--max-heap=4M", "stuck_beside_stream(2000000)", status=3)
        self.assert_says(result.stderr, "*`hold(Never?, [2000000, *...])`*[dropped-writer]")


class Tracing(Troubles):
    def test_events_in_source_terms(self):
        result = self.app("--trace", "sum(L?, 0, T), count(0, L), nap(5)")
        self.assertEqual(result.stdout, "L = []\nT = 0\n")
        self.assertEqual(result.stderr.split("\n")[:4], [
            "suspend sum(L?, 0, T)  on L?", f"reduce  count(0, L)  by {place('count-zero')}",
            "wake    sum([], 0, T)", "suspend nap(5)  on a timer"])

    def test_names_outlive_collections(self):
        goal = "sum(L?, 0, T), count(300, L), deadlock, count(-1, _)"
        trace = self.app("--trace", goal, status=1).stderr
        self.assertEqual(self.app("--trace", "--nursery=256", goal, status=1).stderr, trace)
        self.assert_says(trace, "fail    count(-1, *)")

    def test_statistics(self):
        errors = self.app("--stats", "--nursery=4K", "deadlock, count(10000, _)", status=3).stderr
        figures = dict(re.findall(r"(?m)^([a-z ]+): +([\d.]+)", errors))
        self.assertGreaterEqual(int(figures["reductions"]), 10000)
        self.assertEqual(figures["suspensions"], "2")
        self.assertGreater(int(figures["collections"]), 10)
        self.assertGreater(float(figures["peak heap"]), 0)


class Limits(Troubles):
    def test_limits_still_give_answers(self):
        for option, goal, message in [("--max-heap=8M", "hoard(1, [])", "the heap passed 8 MiB*"),
                                      ("--timeout=0.2", "spin", "the time passed 0.2 s*"),
                                      ("--timeout=0.2", "nap(9000000)", "the time passed 0.2 s*")]:
            result = self.app(option, f"X = 1, {goal}", status=4)
            self.assertEqual(result.stdout, "X = 1\n")
            self.assert_says(result.stderr, f"app: limit: {message}")

    def test_running_out_of_memory(self):
        result = self.app("X = 1, Y = [1], Z = U?, hoard(1, [])", status=4,
                          preexec_fn=limit(resource.RLIMIT_AS, 200 << 20))
        self.assertEqual(result.stdout, "X = 1\nY = <out of memory>\nZ = <unbound>\n")
        self.assertEqual(result.stderr, "app: limit: out of memory\n")

    def test_a_large_heap_is_limited_before_the_kernel_has_to_kill(self):
        with subprocess.Popen([APP, "-i", "--max-heap=24M"], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              stderr=subprocess.DEVNULL, bufsize=0) as process:
            process.stdin.write(b"hoard(1, [])\n")
            self.assertEqual(process.stdout.readline().decode(), "→ limit\n")
            self.assertNotEqual(resource.prlimit(process.pid, resource.RLIMIT_DATA)[0], resource.RLIM_INFINITY)

    def test_an_endless_stream_runs_in_a_small_heap(self):
        self.app("--max-heap=4M", "count(3000000, _)")

    def test_deep_terms_on_a_small_stack(self):
        depth = 300000
        result = self.app(f"nest({depth}, T)", preexec_fn=limit(resource.RLIMIT_STACK, 256 << 10))
        self.assertTrue(result.stdout == f"T = {'nest(' * depth}leaf{')' * depth}\n")

    def test_cyclic_terms(self):
        result = self.app("--nursery=1K", "cherish(20000, Go?)", status=3)
        self.assertEqual(result.stdout, "[1 | <circular>]\n")
        self.assert_says(result.stderr, "*`hold(Go?, [1, 1, *...])`*[open-input]")
        self.assertEqual(self.app("tie_sum(knot(1 + E?, E), Sign)").stdout, "E = 0\nSign = no_value\n")

    def test_a_direct_call_that_ties_its_own_output(self):
        self.assertEqual(self.app("tie_output([1|K?], K, _)").stdout, "K = [1 | <circular>]\n")

    def test_a_long_list_literal_in_a_program_and_in_a_goal(self):
        items = str(list(range(100000)))
        self.write("long.glp", f"procedure items(List(Integer)).\nitems({items}).\n")
        self.glp2cpp("long.glp", "--exe", "long", "-O0")
        self.assertTrue(self.call("./long", "items(L)").stdout == f"L = {items}\n")
        self.assertEqual(self.app("-i", input=f"sum({items}, 0, T)").stdout, "T = 4999950000\n→ succeeds\n\n")
        self.assert_says(self.call("./long", status=2).stderr, "procedure items(List(Integer)).")


class Pipe(Troubles):
    def test_goals_of_every_outcome(self):
        result = self.app("-i", "--max-heap=4M", "main", input=(
            "% a comment,\n\ndouble(1, A),\n double(A?, B).\r\ndouble(\ncount(-1, _)\ndeadlock\nhoard(1, [])\nX = 1"))
        self.assertEqual(result.stdout.split("\n\n"), [
            "hello\n→ succeeds", "A = 2\nB = 4\n→ succeeds", "→ failed", "→ suspended", "→ limit",
            "X = 1\n→ succeeds", ""])
        self.assertIn("[syntax-error]", result.stderr)

    def test_commands(self):
        result = self.app("-i", input=":type count\n:t Request\n:show merge/3\n:type doubel\n:tarce\n:reload\n"
                                      ":trace\ndouble(1, _)\n:trace off\ndouble(2, _)\n:quit\nmain\n")
        self.assert_says(result.stdout, f"% {place('count')}", "procedure count(Integer?, Stream(Integer)).",
                         "Request ::= get(Integer?) ; put(Integer).", "merge([], Ys, Ys?).")
        self.assert_says(result.stderr, "*did you mean `double`?", "*try `:trace`", "*only `glp2cpp PATH --repl`*",
                         "reduce  double(1, *")
        self.assertNotRegex(result.stdout + result.stderr, r"hello|double\(2")

    def test_reload_leaves_the_rest_of_the_input_unread(self):
        result = self.call("sh", "-c", '"$0" -i; echo $?; cat', APP, env={"GLP2CPP_RELOAD": "1"},
                           input=":reload\nrest\n")
        self.assertEqual(result.stdout, "75\nrest\n")


class Terminal(Troubles):
    def start(self):
        self.pid, self.terminal = pty.fork()
        if self.pid == 0:
            os.execve(APP, [APP, "-i"], {"TERM": "xterm", "HOME": str(self.dir)})
        self.addCleanup(os.close, self.terminal)
        self.screen = b""
        self.expect("?- ")

    def expect(self, text):
        while text.encode() not in self.screen:
            if not select.select([self.terminal], [], [], PATIENCE)[0]:
                os.kill(self.pid, signal.SIGKILL)
                self.fail(f"waited for {text!r} after {self.screen!r}")
            self.screen += os.read(self.terminal, 4096)
        self.screen = self.screen.partition(text.encode())[2]

    def press(self, keys, *replies):
        os.write(self.terminal, keys.encode())
        for reply in replies:
            self.expect(reply)

    def leave(self):
        self.press("\x04")
        self.assertEqual(os.waitpid(self.pid, 0)[1], 0)

    def test_editing_completion_and_history(self):
        self.start()
        self.press("dou\t1, X)\x1b[D\x1b[D\x1b[D\x1b[D2\r", "X = 24", "?- ")
        self.press("X = 'é'\r", "\nX = 'é'", "?- ")
        self.press("\x1b[A\x1b[A\r", "X = 24", "?- ")
        self.press("dea\t", "deadlock  deadlocks  deaf", "?- ")
        self.press("\x15:tr\ton\r", "Tracing is on.", "?- ")
        self.leave()
        self.start()
        self.press("\x1b[A\r", "Tracing is on.", "?- ")
        self.leave()

    def test_ctrl_c_stops_the_goal_and_keeps_the_prompt(self):
        self.start()
        for endless in ("spin", "nap(9000000)", "chatter"):
            self.press(f"main, {endless}\r", "hello\r\n")
            self.press("\x03", "→ interrupted", "?- ")
        self.press("half a go", "half a go")
        self.press("\x03", "?- ")
        self.press("double(4, X)\r", "X = 8", "→ succeeds", "?- ")
        self.leave()

    def test_ctrl_c_drops_just_the_entry_however_fast_the_keys_come(self):
        for settings in ("", "bind -v\n"):
            (self.dir / ".editrc").write_text(settings)
            self.start()
            self.press("double(1, A),\r", "|  ")
            self.press("half a go\x03", "half a go", "?- ")
            self.press("more\x03double(4, X)\r", "more", "?- ", "\nX = 8\r\n→ succeeds", "?- ")
            self.leave()


if __name__ == "__main__":
    unittest.main()
