"""What the script tests share: a scratch directory, and ways to run commands in it."""

import os
import resource
import shutil
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
GLP2CPP = Path(os.environ["GLP2CPP"]).resolve()
BUILD_TREE = GLP2CPP.parent

DOUBLE = "procedure double(Integer?, Integer).\ndouble(N, M?) :- M := N? * 2.\n"
ILL_TYPED = "procedure one(Integer).\none(two).\n"
WARNS = "-module(old).\n" + DOUBLE


def cap_memory():
    """For `preexec_fn`: 1 GiB."""
    resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


def fact(term):
    return f"procedure p(_).\np({term}).\n"


def levels(count, line):
    return "".join(line.format(this=level, next=level + 1) + "\n" for level in range(count))


def give_up(*_):
    raise TimeoutError("the test hangs")


class Scratch(unittest.TestCase):
    """Each test runs in an empty directory, with its own cache and temporary files."""

    seconds = 600

    def setUp(self):
        signal.signal(signal.SIGALRM, give_up)
        signal.alarm(self.seconds)
        self.addCleanup(signal.alarm, 0)
        top = Path(tempfile.mkdtemp()).resolve()
        self.addCleanup(shutil.rmtree, top)
        self.dir, self.tmp, self.cache = top / "work", top / "tmp", top / "cache"
        self.dir.mkdir()
        self.tmp.mkdir()
        self.env = {**os.environ, "TMPDIR": str(self.tmp), "GLP2CPP_CACHE_DIR": str(self.cache)}
        for variable in ("CXX", "NO_COLOR", "MAKEFLAGS"):
            self.env.pop(variable, None)

    def write(self, name, text):
        path = self.dir / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    def read(self, name):
        return (self.dir / name).read_text(encoding="utf-8")

    def script(self, name, body):
        path = self.write(name, "#!/bin/sh\n" + body)
        path.chmod(0o755)
        return str(path)

    def listing(self):
        return sorted(path.name for path in self.dir.iterdir())

    def call(self, *command, status=0, env=None, **options):
        options = {"cwd": self.dir, "stdout": subprocess.PIPE, "input": "", **options}
        result = subprocess.run([str(word) for word in command], env={**self.env, **(env or {})},
                                stderr=subprocess.PIPE, encoding="utf-8", **options)
        self.assertEqual(result.returncode, status, f"{command}\n{result.stdout}\n{result.stderr}")
        return result

    def glp2cpp(self, *words, **options):
        return self.call(GLP2CPP, *words, **options)
