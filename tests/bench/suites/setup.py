"""What the suites share: where things are, how a process is measured, and what a suite reports."""

import os
import shlex
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

BENCH = Path(__file__).resolve().parents[1]
CHECKOUT = BENCH.parents[1]

Command = Sequence[str | Path]

# The exit status of `timeout` when the time is up.
TIMED_OUT = 124


class BenchmarkError(Exception):
    """A program could not be run, or gave a wrong answer, so its figures would mean nothing."""


class TooSlow(BenchmarkError):
    """A program was stopped at its time limit."""


@dataclass(frozen=True)
class Measurement:
    seconds: float
    mebibytes: float
    output: str

    @property
    def answer(self) -> str:
        return self.output.split()[-1]


@dataclass
class Report:
    # Markdown, by the name of the place that it takes in the docs.
    sections: dict[str, str] = field(default_factory=dict)
    # Whole files, by their names in docs/.
    files: dict[str, str] = field(default_factory=dict)
    misses: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Setup:
    compiler: Path
    build: Path
    peers: list[str]
    runs: int
    counts_cpu: bool

    @property
    def scratch(self) -> Path:
        return self.build / "bench"

    def executable(self, source: Path) -> Path:
        """Builds a GLP program as a user would, and keeps it for profiling."""
        app = self.scratch / source.stem
        subprocess.run([self.compiler, source, "--exe", app], check=True)
        return app

    def measure(self, command: Command, limit: int = 600) -> Measurement:
        """Runs a whole process on one core.

        GNU time reports the peak memory, since a child of this script would inherit the script's.
        """
        words = [str(word) for word in command]
        core = max(os.sched_getaffinity(0))
        with (tempfile.NamedTemporaryFile("r") as peak, tempfile.TemporaryFile("w+") as output,
              tempfile.TemporaryFile("w+") as errors):
            wrapper = ["taskset", "-c", str(core), "timeout", "--foreground", str(limit)]
            start = time.perf_counter()
            child = subprocess.Popen(["time", "-f", "%M", "-o", peak.name, *wrapper, *words],
                                     stdin=subprocess.DEVNULL, stdout=output, stderr=errors)
            _, status, usage = os.wait4(child.pid, 0)
            wall = time.perf_counter() - start
            child.returncode = os.waitstatus_to_exitcode(status)
            if child.returncode == TIMED_OUT:
                raise TooSlow(f"{shlex.join(words)} took over {limit} s")
            if child.returncode:
                errors.seek(0)
                raise BenchmarkError(f"{shlex.join(words)} ended with status {child.returncode}\n{errors.read(2000)}")
            output.seek(0)
            seconds = usage.ru_utime + usage.ru_stime if self.counts_cpu else wall
            return Measurement(seconds, int(peak.read()) / 1024, output.read())


def best(runs: Sequence[Measurement], startup: float = 0) -> Measurement:
    """The least time, less the start-up, with the most memory."""
    seconds = max(min(run.seconds for run in runs) - startup, 1e-4)
    return Measurement(seconds, max(run.mebibytes for run in runs), runs[0].output)


def need(*packages: str) -> None:
    subprocess.run([CHECKOUT / "dev", "need", *packages], check=True)


def figure(value: float) -> str:
    """Three significant digits, and never an exponent."""
    if value >= 99.95:
        return f"{value:,.0f}"
    return f"{value:#.3g}" if value >= 0.01 else f"{value:.4f}"


class Table:
    """A Markdown table whose rows are also printed as they are measured."""

    def __init__(self, *columns: str, first_width: int = 12) -> None:
        self.widths = [first_width, *(max(len(column), 8) for column in columns[1:])]
        self.lines: list[str] = []
        print()
        self.add(*columns)
        self.lines.append("|---|" + "--:|" * (len(columns) - 1))

    def add(self, first: str, *rest: str) -> None:
        self.lines.append(f"| {' | '.join((first, *rest))} |")
        cells = (cell.replace("**", "").rjust(width) for cell, width in zip(rest, self.widths[1:]))
        print(first.replace("`", "").ljust(self.widths[0]), *cells, sep="  ", flush=True)

    def markdown(self) -> str:
        return "\n".join(self.lines)


def verdict(is_met: bool) -> str:
    return "met" if is_met else "**missed**"
