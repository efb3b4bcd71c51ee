"""Times the compiler on large programs, and the C++ compiler on what it writes."""

import shlex
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from . import large_programs
from .setup import BENCH, Command, Measurement, Report, Setup, Table, best, figure, verdict

# Linear growth gives 10. The slack is for caches, and for names and numbers that get longer.
MOST_TIME_GROWTH = 15
MOST_OUTPUT_GROWTH = 12

HELLO = '#include <iostream>\nint main() { std::cout << "Hello, world!\\n"; }\n'

Shape = Callable[[int], str]


@dataclass(frozen=True)
class Finding:
    what: str
    measured: str
    value: float
    bound: float
    is_floor: bool = False

    @property
    def is_met(self) -> bool:
        return self.value >= self.bound if self.is_floor else self.value <= self.bound


def write(setup: Setup, shape: Shape, size: int) -> Path:
    source = setup.scratch / f"{shape.__name__}_{size}.glp"
    source.write_text(shape(size), encoding="utf-8")
    return source


def timed(setup: Setup, command: Command) -> Measurement:
    """Only a run short enough to be disturbed is repeated."""
    runs = [setup.measure(command)]
    while len(runs) < setup.runs and runs[0].seconds < 3:
        runs.append(setup.measure(command))
    return best(runs)


def translate(setup: Setup, source: Path) -> tuple[float, int]:
    output = source.with_suffix(".cpp")
    return timed(setup, [setup.compiler, source, "-o", output]).seconds, output.stat().st_size


def scaling(shape: Shape, size: int, unit: str, setup: Setup) -> list[Finding]:
    (small_time, small_bytes), (large_time, large_bytes) = (
        translate(setup, write(setup, shape, count)) for count in (size // 10, size))
    span = f"{size // 10:,} to {size:,} {unit}"
    return [Finding(f"Growth of time, {span}", f"{figure(small_time)} to {figure(large_time)} s",
                    large_time / small_time, MOST_TIME_GROWTH),
            Finding(f"Growth of output, {span}", f"{small_bytes >> 10:,} to {large_bytes >> 10:,} KiB",
                    large_bytes / small_bytes, MOST_OUTPUT_GROWTH)]


def check_speed(setup: Setup) -> list[Finding]:
    source = write(setup, large_programs.procedures, 10_000)
    lines = source.read_text(encoding="utf-8").count("\n")
    seconds = timed(setup, [setup.compiler, source, "--check"]).seconds
    return [Finding("Lines a second through `--check`", f"{lines:,} in {figure(seconds)} s",
                    lines / seconds, 100_000, is_floor=True)]


def cxx_share(setup: Setup) -> list[Finding]:
    source = write(setup, large_programs.procedures, 1000)
    ours, _ = translate(setup, source)
    flags = shlex.split(subprocess.check_output([setup.compiler, "--cxxflags"], text=True))
    theirs = setup.measure(["g++", "-O2", *flags, "-c", source.with_suffix(".cpp"), "-o", source.with_suffix(".o")])
    return [Finding("Translation over `g++ -O2`, 1,000 procedures",
                    f"{figure(ours)} and {figure(theirs.seconds)} s", ours / theirs.seconds, 0.2),
            Finding("Peak MiB of `g++ -O2`, 1,000 procedures", "", theirs.mebibytes, 2048)]


def small_exe(setup: Setup) -> list[Finding]:
    hello = setup.scratch / "hello.cpp"
    hello.write_text(HELLO, encoding="utf-8")
    theirs = timed(setup, ["c++", "-O2", hello, "-o", hello.with_suffix("")]).seconds
    ours = timed(setup, [setup.compiler, BENCH / "workloads/nrev.glp", "--exe", setup.scratch / "nrev"]).seconds
    return [Finding("`--exe` on `nrev` over `c++ -O2` on a hello world",
                    f"{figure(ours)} and {figure(theirs)} s", ours / theirs, 3)]


BENCHMARKS: dict[str, Callable[[Setup], list[Finding]]] = {
    "procedures": partial(scaling, large_programs.procedures, 10_000, "procedures"),
    "facts": partial(scaling, large_programs.table, 5000, "facts in one procedure"),
    "guarded": partial(scaling, large_programs.ranges, 5000, "guarded clauses in one procedure"),
    "overlapping": partial(scaling, large_programs.overlapping, 2000, "overlapping clauses of 12 arguments"),
    "check": check_speed,
    "cxx": cxx_share,
    "exe": small_exe,
}
NAMES = list(BENCHMARKS)


def run(setup: Setup, names: list[str]) -> Report:
    report = Report()
    table = Table("Measure", "What was measured, in full", "Figure", "Allowed range", "Verdict", first_width=66)
    for name in names:
        findings = BENCHMARKS[name](setup)
        for found in findings:
            table.add(found.what, found.measured, f"**{figure(found.value)}**",
                      f"{'from' if found.is_floor else 'up to'} {found.bound:,}", verdict(found.is_met))
        report.misses += [] if all(found.is_met for found in findings) else [name]
    report.sections["compile"] = table.markdown()
    return report
