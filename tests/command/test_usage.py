"""Options, exit statuses and diagnostics."""

import json
import os
import pty
import re
import subprocess
import unittest

from harness import CHECKOUT, DOUBLE, GLP2CPP, ILL_TYPED, WARNS, Scratch


class Usage(Scratch):
    def setUp(self):
        super().setUp()
        self.write("good.glp", DOUBLE)

    def test_check_is_silent_and_writes_nothing(self):
        result = self.glp2cpp("good.glp", "--check")
        self.assertEqual((result.stdout, result.stderr, self.listing()), ("", "", ["good.glp"]))

    def test_bad_usage_says_what_is_wrong(self):
        for words, complaint in [
            ("", "no program"),
            ("good.glp", "nothing to do"),
            ("good.glp --check --frobnicate", "--frobnicate"),
            ("good.glp other.glp --check", "other.glp"),
            ("good.glp -o", "--output"),
            ("good.glp --check --schedule=lifo", "fast|fifo, not 'lifo'"),
            ("good.glp --check -o a.cpp", "--check"),
            ("good.glp --header a.hpp", "--header needs -o"),
            ("good.glp -o a.cpp --header a.hpp --exe a", "leaves out main"),
            ("good.glp -o a.cpp --namespace a", "--namespace needs --header"),
            ("good.glp -o a.cpp --header a.hpp --namespace a;b", "a;b"),
            ("good.glp -o a.cpp --header a.hpp --namespace class", "class"),
            ("good.glp -o a.cpp --static", "--static needs --exe"),
            ("good.glp -o - --depfile a.d", "--depfile"),
            ("good.glp --emit=trees --exe a", "--emit"),
            ("good.glp --exe -", "file name"),
            ("good.glp --check -- --stats", "--run"),
            ("good.glp --libs", "no program"),
            ("missing.glp --check", "missing.glp"),
            ("good.glp --check --root missing", "missing"),
        ]:
            with self.subTest(words):
                result = self.glp2cpp(*words.split(), status=2)
                self.assertRegex(result.stderr, "^glp2cpp: error: .*" + re.escape(complaint))
                self.assertEqual((result.stdout, self.listing()), ("", ["good.glp"]))

    def test_help_man_page_and_manual_name_the_same_options(self):
        pages = {
            "manual": (CHECKOUT / "docs/command-line.md").read_text(encoding="utf-8"),
            "man page": (CHECKOUT / "driver/glp2cpp.1.in").read_text().replace("\\-", "-"),
        }
        options = set(re.findall(r"(?:^  |,)(--?[A-Za-z][a-z-]*)", self.glp2cpp("--help").stdout, re.M))
        self.assertLessEqual({"-o", "--run", "--depfile", "--version"}, options)
        for name, page in pages.items():
            self.assertEqual([option for option in options if option not in page], [], name)

    def test_version(self):
        self.assertRegex(self.glp2cpp("--version").stdout, r"^glp2cpp \d+\.\d+\.\d+\n")

    def test_emit_prints_each_form_or_writes_it(self):
        for form, mark in [("cpp", "#include"), ("automata", "digraph"), ("linked", "procedure double("),
                           ("trees", "double/2"), ("ir", "double")]:
            with self.subTest(form):
                printed = self.glp2cpp("good.glp", f"--emit={form}").stdout
                self.assertIn(mark, printed)
                self.glp2cpp("good.glp", f"--emit={form}", "-o", "form.txt")
                self.assertEqual(self.read("form.txt"), printed)


class Diagnostics(Scratch):
    def setUp(self):
        super().setUp()
        self.write("bad.glp", ILL_TYPED)
        self.write("old.glp", WARNS)

    def test_rejection_is_located_and_named(self):
        result = self.glp2cpp("bad.glp", "--check", status=1)
        self.assertRegex(result.stderr, r"^bad\.glp:2:5: error: .+ \[[a-z-]+\]\n")
        self.assertEqual(result.stdout, "")

    def test_warnings_can_be_errors(self):
        self.assertIn(": warning: ", self.glp2cpp("old.glp", "--check").stderr)
        self.assertIn(": error: ", self.glp2cpp("old.glp", "-o", "a.cpp", "-Werror", status=1).stderr)
        self.assertNotIn("a.cpp", self.listing())
        self.glp2cpp("old.glp", "--check", "-Werror", "-Wno-error")

    def test_json_is_one_document_even_when_there_is_nothing_to_say(self):
        self.write("good.glp", DOUBLE)
        for name, status, mark in [("bad.glp", 1, '"error"'), ("old.glp", 0, '"warning"'), ("good.glp", 0, "[]")]:
            result = self.glp2cpp(name, "--check", "--diagnostics=json", status=status)
            self.assertIn(mark, json.dumps(json.loads(result.stderr)))

    def on_terminal(self, *words, **env):
        ours, theirs = pty.openpty()
        subprocess.run([GLP2CPP, *words], cwd=self.dir, env={**self.env, "TERM": "xterm", **env}, stderr=theirs)
        os.write(theirs, b"END")
        shown = b""
        while not shown.endswith(b"END"):
            shown += os.read(ours, 4096)
        os.close(ours)
        os.close(theirs)
        return shown.decode()

    def test_colour_follows_the_terminal_unless_chosen(self):
        # On a slow machine a terminal also gets the line of progress, which is erased with another code.
        escape, colour = "\x1b[", r"\x1b\[[0-9;]*m"
        self.assertRegex(self.on_terminal("bad.glp", "--check"), colour)
        self.assertNotRegex(self.on_terminal("bad.glp", "--check", NO_COLOR="1"), colour)
        self.assertNotIn(escape, self.on_terminal("bad.glp", "--check", TERM="dumb"))
        self.assertNotRegex(self.on_terminal("bad.glp", "--check", "--color=never"), colour)
        self.assertNotIn(escape, self.glp2cpp("bad.glp", "--check", status=1).stderr)
        self.assertIn(escape, self.glp2cpp("bad.glp", "--check", "--color=always", status=1).stderr)

    def test_a_long_build_shows_progress_on_a_terminal_and_erases_it(self):
        ours, theirs = pty.openpty()
        os.mkfifo(self.dir / "gate")
        self.write("good.glp", DOUBLE)
        env = {**self.env, "TERM": "xterm", "CXX": self.script("cxx", "cat gate; exit 1")}
        with subprocess.Popen([GLP2CPP, "good.glp", "--exe", "a"], cwd=self.dir, env=env, stderr=theirs):
            shown = b""
            while b"Compiling C++... 1 s" not in shown:
                shown += os.read(ours, 4096)
            self.write("gate", "")
            while b"failed with status 1" not in shown:
                shown += os.read(ours, 4096)
        os.close(ours)
        os.close(theirs)
        self.assertIn(b" s\r\x1b[Kglp2cpp: ", shown)


unittest.main()
