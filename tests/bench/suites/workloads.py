"""Times the GLP workloads beside their peers, and holds them against their targets.

Each figure is the best of several interleaved runs of the whole process, less that system's
start-up. Every system must print the same answer.
"""

import statistics
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from . import chart
from .setup import (BENCH, BenchmarkError, Command, Measurement, Report, Setup, Table, best, figure,
                    need, verdict)


@dataclass(frozen=True)
class Target:
    """The most time, as a multiple of the C++ peer's, and the most memory."""

    ratio: float
    mebibytes: int


@dataclass(frozen=True)
class Workload:
    arguments: tuple[int, int]
    # Those with a target have Go and Erlang peers too.
    target: Target | None = None
    peer_uses_fibers: bool = False


WORKLOADS = {
    "nrev": Workload((1000, 301), Target(1.5, 32)),
    "tak": Workload((30, 20), Target(1.6, 32)),
    "qsort": Workload((1_000_000, 1), Target(0.5, 96)),
    "queens": Workload((13, 0), Target(2.0, 32)),
    "tree": Workload((1_000_000, 1), Target(2.5, 64)),
    "sieve": Workload((60_000, 0), Target(0.1, 32), peer_uses_fibers=True),
    "ring": Workload((1000, 10_000), Target(0.125, 32), peer_uses_fibers=True),
    "monitor": Workload((6, 50_000), Target(2.0, 32), peer_uses_fibers=True),
    "chain": Workload((500_000, 0), Target(0.03, 64), peer_uses_fibers=True),
    "mandelbrot": Workload((500, 500)),
    "nbody": Workload((50, 10_000)),
    "deriv": Workload((4, 8000)),
    "interpreter": Workload((20_000, 0)),
    "words": Workload((500_000, 1)),
    "msort": Workload((500_000, 1)),
    "buffer": Workload((5_000_000, 15), peer_uses_fibers=True),
    "server": Workload((1000, 2000), peer_uses_fibers=True),
    "social": Workload((5000, 100), peer_uses_fibers=True),
    "mergetree": Workload((6, 100_000), peer_uses_fibers=True),
}
NAMES = list(WORKLOADS)
PEER_PACKAGES = {"go": "golang-go", "erlang": "erlang-base"}
PEERS = BENCH / "peers"

# The command with which one system runs a workload on two arguments.
System = Callable[[str, int, int], Command]


def make(product: Path, sources: list[Path], command: Command) -> None:
    if not product.exists() or any(each.stat().st_mtime > product.stat().st_mtime for each in sources):
        subprocess.run(command, check=True, cwd=product.parent)


def build_glp(setup: Setup, names: list[str]) -> System:
    apps = {name: setup.executable(BENCH / "workloads" / f"{name}.glp") for name in {*names, "tak"}}
    return lambda name, a, b: [apps[name], f"bench({a}, {b}, R)"]


def build_peer(setup: Setup, peer: str) -> System:
    prefix: Command
    if peer == "c++":
        app, sources = setup.scratch / "peer-cpp", sorted(PEERS.glob("*.cpp"))
        make(app, [*sources, PEERS / "peers.hpp"],
             ["c++", "-std=c++20", "-O2", "-ffp-contract=off", *sources, "-o", app,
              "-lboost_fiber", "-lboost_context"])
        prefix = [app]
    elif peer == "go":
        app, source = setup.scratch / "peer-go", PEERS / "workloads.go"
        make(app, [source], ["go", "build", "-o", app, source])
        prefix = ["env", "GOMAXPROCS=1", app]
    else:
        source = PEERS / "workloads.erl"
        make(setup.scratch / "workloads.beam", [source], ["erlc", source])
        prefix = ["erl", "-noshell", "-noinput", "+S", "1", "+P", "2000000", "-pa", setup.scratch,
                  "-run", "workloads", "main"]
    return lambda name, a, b: [*prefix, name, str(a), str(b)]


class Comparison:
    def __init__(self, setup: Setup, names: list[str]) -> None:
        self.setup = setup
        self.others = setup.peers if any(WORKLOADS[name].target for name in names) else []
        need(*(PEER_PACKAGES[peer] for peer in self.others))
        self.systems = {"glp": build_glp(setup, names)}
        self.systems |= {peer: build_peer(setup, peer) for peer in ["c++", *self.others]}
        self.startup = {title: best([setup.measure(system("tak", 0, 0)) for _ in range(3)]).seconds
                        for title, system in self.systems.items()}

    def measure(self, name: str) -> dict[str, Measurement]:
        workload = WORKLOADS[name]
        runs: dict[str, list[Measurement]] = {
            title: [] for title in (self.systems if workload.target else ["glp", "c++"])}
        for _ in range(self.setup.runs):
            for title, done in runs.items():
                done.append(self.setup.measure(self.systems[title](name, *workload.arguments)))
        answers = {(title, run.answer) for title, done in runs.items() for run in done}
        if len({answer for _, answer in answers}) != 1:
            raise BenchmarkError(f"{name}: the answers differ: {sorted(answers)}")
        return {title: best(done, self.startup[title]) for title, done in runs.items()}


def ratios(found: dict[str, Measurement]) -> dict[str, float]:
    return {title: each.seconds / found["c++"].seconds for title, each in found.items() if title != "c++"}


def headline(results: dict[str, dict[str, Measurement]], misses: list[str]) -> str:
    def summary(uses_fibers: bool) -> tuple[int, str]:
        found = [ratios(each)["glp"] for name, each in results.items()
                 if WORKLOADS[name].peer_uses_fibers == uses_fibers]
        mean = statistics.geometric_mean(found)
        return len(found), f"{mean:.2g} times the time (from {min(found):.2g} to {max(found):.2g})"

    (sequential, against_loops), (concurrent, against_fibers) = summary(False), summary(True)
    targets = sum(workload.target is not None for workload in WORKLOADS.values())
    return (f"On one core, by geometric mean, {sequential} sequential workloads take {against_loops}\n"
            f"of hand-written C++, and {concurrent} concurrent ones take {against_fibers}\n"
            f"of C++ with a Boost fiber per process. Of the {targets} workloads with a target, "
            f"{targets - len(misses)} meet it.")


def run(setup: Setup, names: list[str]) -> Report:
    comparison = Comparison(setup, names)
    report = Report()
    table = Table("Workload", "C++, s", "C++, MiB", "GLP, s", "GLP, MiB", "GLP/C++",
                  *(f"{peer.title()}/C++" for peer in comparison.others), "Target, and MiB", "Verdict")
    results = {}
    for name in names:
        found = results[name] = comparison.measure(name)
        ours, theirs, ratio, target = found["glp"], found["c++"], ratios(found), WORKLOADS[name].target
        judged = ["", ""]
        if target:
            is_met = ratio["glp"] <= target.ratio and ours.mebibytes <= target.mebibytes
            judged = [f"{target.ratio}, {target.mebibytes}", verdict(is_met)]
            report.misses += [] if is_met else [name]
        table.add(f"`{name}`", figure(theirs.seconds), f"{theirs.mebibytes:.0f}", figure(ours.seconds),
                  f"{ours.mebibytes:.0f}", f"**{figure(ratio['glp'])}**",
                  *(figure(ratio[peer]) if peer in ratio else "" for peer in comparison.others), *judged)
    if names == NAMES:
        report.sections = {"workloads": table.markdown(), "headline": headline(results, report.misses)}
        report.files["performance.svg"] = chart.draw([
            chart.Row(name, ratios(results[name]), workload.target.ratio if workload.target else None,
                      "C++ with a fiber per process" if workload.peer_uses_fibers else "sequential C++")
            for name, workload in WORKLOADS.items()])
    return report
