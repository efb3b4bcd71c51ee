"""Output files are written whole or not at all, and never over a source."""

import os
import resource
import signal
import stat
import subprocess
import unittest

from harness import DOUBLE, GLP2CPP, ILL_TYPED, Scratch

OUTPUTS = ["app", "app.cpp", "app.d"]
WRITE_ALL = ["--exe", "app", "-o", "app.cpp", "--depfile", "app.d"]


class Untouched(Scratch):
    def setUp(self):
        super().setUp()
        self.write("good.glp", DOUBLE)
        for name in OUTPUTS:
            self.write(name, "before")

    def assert_untouched(self):
        self.assertEqual([self.read(name) for name in OUTPUTS], ["before"] * len(OUTPUTS))
        self.assertEqual([name for name in self.listing() if name.startswith(".")], [])
        self.assertEqual(list(self.tmp.iterdir()), [])

    def test_rejected_program(self):
        for text in (ILL_TYPED, "procedure p(.\n", "procedure p(Integer).\np(X).\n"):
            self.write("bad.glp", text)
            self.glp2cpp("bad.glp", *WRITE_ALL, status=1)
            self.assert_untouched()

    def test_compiler_that_fails_is_missing_or_makes_nothing(self):
        failing = self.script("cxx", "echo 'no room' >&2; exit 7")
        for compiler, complaint in [(failing, "no room\n.*status 7"), ("./absent", "cannot run './absent'"),
                                    ("true", "made no executable")]:
            result = self.glp2cpp("good.glp", *WRITE_ALL, env={"CXX": compiler}, status=2)
            self.assertRegex(result.stderr, complaint)
            self.assert_untouched()

    def test_disk_that_fills(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200))

        result = self.glp2cpp("good.glp", "-o", "app.cpp", "--depfile", "app.d", preexec_fn=limit, status=2)
        self.assertIn("cannot write 'app.cpp'", result.stderr)
        self.assert_untouched()

    def test_full_standard_output(self):
        with open("/dev/full", "w") as full:
            for words in (["good.glp", "-o", "-"], ["--help"], ["--libs"]):
                self.assertIn("No space left", self.glp2cpp(*words, stdout=full, status=2).stderr)

    def test_interrupt_stops_the_compiler_and_its_children(self):
        os.mkfifo(self.dir / "alive")
        os.mkfifo(self.dir / "never")
        self.write("note", "started\n")
        # The pipe stays open for as long as the compiler's own child lives. That is `cat`, which
        # catches no signal, and waits for a writer that never comes.
        env = {**self.env, "CXX": self.script("cxx", "cat note never > alive; exit 1")}
        for stop in (signal.SIGINT, signal.SIGTERM):
            with subprocess.Popen([GLP2CPP, "good.glp", *WRITE_ALL], cwd=self.dir, env=env, stderr=subprocess.PIPE,
                                  preexec_fn=lambda: signal.signal(stop, signal.SIG_DFL)) as command:
                with open(self.dir / "alive") as alive:
                    self.assertEqual(alive.readline(), "started\n")
                    command.send_signal(stop)
                    self.assertEqual(alive.read(), "")
                self.assertEqual((command.wait(), command.stderr.read()), (-stop, b""))
            self.assert_untouched()

    def test_one_bad_destination_spoils_no_other(self):
        (self.dir / "folder").mkdir()
        for second, complaint in [("nowhere/app.d", "No such file"), ("folder", "it is a directory"),
                                  ("./app.cpp", "two outputs")]:
            result = self.glp2cpp("good.glp", "-o", "app.cpp", "--depfile", second, status=2)
            self.assertIn(complaint, result.stderr)
            self.assert_untouched()

    def test_sources_are_never_overwritten(self):
        self.write("other.glp", DOUBLE)
        (self.dir / "soft").symlink_to("good.glp")
        os.link(self.dir / "good.glp", self.dir / "hard")
        for name in ("good.glp", "../work/good.glp", "other.glp", "soft", "hard"):
            for words in (["-o"], ["--exe"], ["-o", "app.cpp", "--header"], ["-o", "app.cpp", "--depfile"]):
                self.assertIn("is a GLP source", self.glp2cpp("good.glp", *words, name, status=2).stderr)
                self.assertEqual(self.read(name), DOUBLE)


class Written(Scratch):
    def setUp(self):
        super().setUp()
        self.write("good.glp", DOUBLE)
        self.code = self.glp2cpp("good.glp", "-o", "-").stdout

    def test_replaced_file_keeps_its_permissions_and_a_link_is_followed(self):
        self.write("real/app.cpp", "before").chmod(0o640)
        (self.dir / "app.cpp").symlink_to("real/app.cpp")
        self.glp2cpp("good.glp", "-o", "app.cpp")
        self.assertEqual(self.read("real/app.cpp"), self.code)
        self.assertEqual(stat.S_IMODE((self.dir / "real/app.cpp").stat().st_mode), 0o640)

    def test_pipe_is_written_to_and_not_replaced(self):
        os.mkfifo(self.dir / "pipe")
        with subprocess.Popen([GLP2CPP, "good.glp", "-o", "pipe"], cwd=self.dir):
            self.assertEqual(self.read("pipe"), self.code)
        self.assertTrue((self.dir / "pipe").is_fifo())

    def test_depfile_drives_plain_make(self):
        self.write("my #1 $app/self.glp", "exported " + DOUBLE)
        module = self.write("my #1 $app/deep/spare.glp", "exported " + DOUBLE)
        (self.dir / "out").mkdir()
        self.write("Makefile", "include out/app.d\nout/app.cpp:\n\tfalse\n")

        def translate():
            self.glp2cpp("my #1 $app", "-o", "out/app.cpp", "--depfile", "out/app.d")
            for path in [self.dir, *self.dir.rglob("*")]:
                os.utime(path, (2000, 2000) if path.name == "app.cpp" else (1000, 1000))

        for change in (module.touch, module.unlink, lambda: module.write_text("exported " + DOUBLE),
                       lambda: self.write("self.glp", "")):
            translate()
            self.call("make", "--question", "out/app.cpp")
            change()
            self.call("make", "--question", "out/app.cpp", status=1)

    def test_output_beside_the_program_does_not_keep_make_busy(self):
        self.write("Makefile", "include app.d\napp.cpp:\n\tfalse\n")
        self.glp2cpp("good.glp", "-o", "app.cpp", "--depfile", "app.d")
        os.utime(self.dir / "good.glp", (1000, 1000))
        os.utime(self.dir / "app.cpp", (2000, 2000))
        self.call("make", "--question", "app.cpp")


unittest.main()
