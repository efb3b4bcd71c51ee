"""Runs each program at one size and at ten times that size, and judges how its costs grow."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from .setup import BENCH, BenchmarkError, Measurement, Report, Setup, Table, TooSlow, best, figure, verdict

# Linear work gives 10 and quadratic work 100. The slack is for data that outgrows the caches.
MOST_TIME_GROWTH = 20
MOST_MEMORY_GROWTH = 15
# A shorter time is mostly noise, so growth is judged from this.
LEAST_SECONDS = 0.005
# A job that keeps nothing must stay below this at any size.
FLAT_MEBIBYTES = 64
TIME_LIMIT = 30


@dataclass(frozen=True)
class Case:
    """The goal `NAME(Size, R)` of a file in growth/. `size` is the larger of the two."""

    file: str
    size: int
    answer: Callable[[int], int]
    is_flat: bool = False


def triangle(n: int) -> int:
    return n * (n + 1) // 2


CASES = {
    "idle_merge": Case("merges", 100_000_000, triangle, is_flat=True),
    "idle_merge_lockstep": Case("merges", 10_000_000, int, is_flat=True),
    **{f"pipeline_{''.join(order)}": Case("pipelines", 100_000_000, lambda n: 2 * triangle(n), is_flat=True)
       for order in itertools.permutations("pmc")},
    "ground_stream": Case("guards", 1_000_000, triangle),
    "equal_streams": Case("guards", 1_000_000, triangle),
    "ground_unchanged": Case("guards", 1_000_000, triangle),
    "ground_accumulator": Case("guards", 1_000_000, triangle),
    "chain_forwards": Case("chains", 5_000_000, int),
    "chain_backwards": Case("chains", 5_000_000, int),
    "chain_with_waiters": Case("chains", 1_000_000, int),
    "timers_at_once": Case("waiting", 1_000_000, lambda n: n // 100),
    "timers_in_turn": Case("waiting", 1_000_000, int, is_flat=True),
    "waiting_apart": Case("waiting", 5_000_000, int),
    "waiting_together": Case("waiting", 5_000_000, int),
}
NAMES = list(CASES)


def measure(setup: Setup, app: Path, name: str, size: int, runs: int) -> Measurement:
    found = best([setup.measure([app, f"{name}({size}, R)"], TIME_LIMIT) for _ in range(runs)])
    if found.answer != str(CASES[name].answer(size)):
        raise BenchmarkError(f"{name}({size}, R) gave {found.answer}, not {CASES[name].answer(size)}")
    return found


def judge(setup: Setup, app: Path, name: str) -> tuple[list[str], bool]:
    case = CASES[name]
    startup = measure(setup, app, name, 0, 3).seconds
    try:
        small = best([measure(setup, app, name, case.size // 10, setup.runs)], startup)
        large = best([measure(setup, app, name, case.size, setup.runs)], startup)
    except TooSlow:
        return ["", f"over {TIME_LIMIT}", "", "", ""], False
    most_memory = FLAT_MEBIBYTES if case.is_flat else small.mebibytes * MOST_MEMORY_GROWTH
    is_met = (large.seconds <= max(small.seconds, LEAST_SECONDS) * MOST_TIME_GROWTH
              and large.mebibytes < most_memory)
    return [figure(small.seconds), figure(large.seconds), f"{large.seconds / small.seconds:.1f}",
            f"{small.mebibytes:.0f}", f"{large.mebibytes:.0f}"], is_met


def run(setup: Setup, names: list[str]) -> Report:
    files = {CASES[name].file for name in names}
    apps = {file: setup.executable(BENCH / "growth" / f"{file}.glp") for file in files}
    report = Report()
    table = Table("Program", "Full size, N", "N/10, s", "N, s", "Growth", "N/10, MiB", "N, MiB",
                  "Memory needed", "Verdict", first_width=20)
    for name in names:
        case = CASES[name]
        cells, is_met = judge(setup, apps[case.file], name)
        table.add(f"`{name}`", f"{case.size:,}", *cells, "flat" if case.is_flat else "linear", verdict(is_met))
        report.misses += [] if is_met else [name]
    report.sections["growth"] = table.markdown()
    return report
