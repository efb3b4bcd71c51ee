#!/usr/bin/env python3
"""Generates programs, and checks that every way of running one gives the same answers and outcome.

The reference is the `fifo` schedule. Held against it are `fast`, both with tiny nurseries, and
`--trace`, which runs every goal by the plain matching table. A program is known by its seed.
"""

import argparse
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

sys.dont_write_bytecode = True

from programs import Program, generate

PRELUDE = Path(__file__).with_name("prelude.glp")
SANITIZE = "-fsanitize=address,undefined -fno-sanitize-recover=all"
WARNINGS = "-Wall -Wextra -Wpedantic -Werror"
SECONDS = 600
MOST_DEATHS = 10

# Follows each goal, since one that is rejected prints nothing.
DIVIDER_GOAL = "send_to_user([next_goal])"
DIVIDER = "next_goal\n→ succeeds\n\n"

# A goal that is fed its own output may never end. Those that pass these limits are counted and left out.
LIMITS = ["--max-heap=4M", "--timeout=2"]
BOUNDED_MEMORY = ["prlimit", f"--as={256 << 20}"]

# The schedule and the options of each run.
RUNS = [("fast", []), ("fast", ["--nursery=256"]), ("fast", ["--nursery=4K"]), ("fast", ["--trace"]),
        ("fifo", ["--nursery=1K"])]


@dataclass(frozen=True)
class Setup:
    compiler: Path
    level: str
    sanitized_runtime: Path | None


def source_text(programs: list[Program]) -> str:
    return "\n".join([PRELUDE.read_text(encoding="utf-8"), *(program.text for program in programs)])


def build(setup: Setup, source: Path, schedule: str) -> Path:
    """`fifo` is only the reference, so it is built in the cheapest way."""
    app, cxx = source.with_name(schedule), f"{os.environ.get('CXX', 'c++')} {WARNINGS}"
    if schedule == "fast" and setup.sanitized_runtime:
        cxx += f" {SANITIZE} -Wl,--whole-archive {shlex.quote(str(setup.sanitized_runtime))} -Wl,--no-whole-archive"
    level = setup.level if schedule == "fast" else "0"
    built = subprocess.run([setup.compiler, source, "--exe", app, f"--schedule={schedule}", f"-O{level}"],
                           env={**os.environ, "CXX": cxx}, capture_output=True, encoding="utf-8", check=False)
    if built.returncode:
        start = max(built.stderr.find("error"), 0)
        raise RuntimeError(f"no `{schedule}` build, status {built.returncode}:\n{built.stderr[start:start + 3000]}")
    return app


def normalised(answer: str) -> str:
    """Numbers the unbound variables in order of appearance, which keeps their sharing visible.

    A clause may hand a writer on, or assign it the reader of a new one. The term that held it then
    shows the one or the other, so `?` is left out.
    """
    numbers: dict[str, int] = {}
    return re.sub(r"\b(X\d+)\b\??", lambda name: f"X{numbers.setdefault(name[1], len(numbers))}", answer)


def worst_of(errors: str) -> str:
    """A sanitizer's report, from among the explanations of failed goals."""
    found = re.search(r"^.*(ERROR: |runtime error|Assertion)", errors, re.M)
    return errors[max(found.start() - 500, 0):][:3000] if found else ""


def solve(command: list[str], goals: list[str]) -> list[str]:
    """Each goal's answers and outcome, or how it brought the process down."""
    answers: list[str] = []
    for _ in range(MOST_DEATHS):
        lines = "".join(f"{goal}\n{DIVIDER_GOAL}\n" for goal in goals[len(answers):])
        result = subprocess.run(["timeout", str(SECONDS), *command, "--interactive"], input=lines,
                                stdout=subprocess.PIPE, encoding="utf-8", errors="replace", check=False,
                                stderr=subprocess.DEVNULL if "--trace" in command else subprocess.PIPE)
        answers += [normalised(text.strip()) or "→ rejected" for text in result.stdout.split(DIVIDER)[:-1]]
        if len(answers) == len(goals) and result.returncode == 0:
            return answers
        death = f"{worst_of(result.stderr or '')}→ died with status {result.returncode}"
        if len(answers) == len(goals):
            break
        answers.append(death)
    raise RuntimeError(f"{shlex.join(command)} does not reach a clean end:\n{death}")


def outcome(answer: str) -> str:
    return answer.rpartition("→ ")[2]


def excerpt(answer: str, other: str) -> str:
    """The part around the first difference."""
    start = 0 if outcome(answer).startswith("died") else max(len(os.path.commonprefix([answer, other])) - 200, 0)
    return answer if len(answer) < 3200 else f"{answer[start:start + 500]} ... → {outcome(answer)}"


def check(setup: Setup, programs: list[Program], tally: Counter[str]) -> dict[int, str]:
    """Returns the first disagreement of each program that has one, by seed."""
    findings: dict[int, str] = {}
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch, "generated.glp")
        source.write_text(source_text(programs), encoding="utf-8")
        apps = {schedule: str(build(setup, source, schedule)) for schedule in ("fifo", "fast")}
        asked = [(program.seed, goal) for program in programs for goal in program.goals + program.long_goals]
        reference = solve([*BOUNDED_MEMORY, apps["fifo"], *LIMITS], [goal for _, goal in asked])
        tally.update(map(outcome, reference))
        findings |= {seed: f"{goal}\nis well typed, but was rejected"
                     for (seed, goal), wanted in zip(asked, reference) if outcome(wanted) == "rejected"}
        ended = [(seed, goal, wanted) for (seed, goal), wanted in zip(asked, reference)
                 if outcome(wanted) not in ("limit", "rejected")]
        too_long_to_trace = {goal for program in programs for goal in program.long_goals}
        for schedule, options in RUNS:
            cases = [case for case in ended if "--trace" not in options or case[1] not in too_long_to_trace]
            answers = solve([apps[schedule], *options, "--max-heap=256M", "--timeout=60"], [goal for _, goal, _ in cases])
            for (seed, goal, wanted), got in zip(cases, answers):
                if got != wanted or outcome(got).startswith("died"):
                    findings.setdefault(seed, f"{goal}\n-- fifo:\n{excerpt(wanted, got)}\n"
                                              f"-- {' '.join([schedule, *options])}:\n{excerpt(got, wanted)}")
    return findings


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("compiler", type=Path, nargs="?")
    parser.add_argument("--first", type=int, default=0, help="the first seed (0)")
    parser.add_argument("--count", type=int, default=100, help="the number of programs (100)")
    parser.add_argument("--batch", type=int, default=100, help="the programs in one executable (100)")
    parser.add_argument("-O", dest="level", default="0", choices="0123s", help="how `fast` is compiled (0)")
    parser.add_argument("--sanitize", type=Path, metavar="ARCHIVE",
                        help="build `fast` under ASan and UBSan, with this runtime: build/tests/conformance/libsanitized_rt.a")
    parser.add_argument("--show", type=int, metavar="SEED", help="print one program and its goals, and run nothing")
    args = parser.parse_args()
    if args.show is None and not args.compiler:
        parser.error("name the glp2cpp executable")
    if min(args.count, args.batch) < 1 or args.first < 0:
        parser.error("--count and --batch must be positive, and --first not negative")
    return args


def main() -> int:
    args = parse()
    if args.show is not None:
        program = generate(args.show)
        print(source_text([program]), *(f"%% goal: {goal}" for goal in program.goals + program.long_goals), sep="\n")
        return 0
    setup = Setup(args.compiler.resolve(), args.level, args.sanitize and args.sanitize.resolve())
    seeds = range(args.first, args.first + args.count)
    tally: Counter[str] = Counter()
    faults = 0
    for start in range(0, len(seeds), args.batch):
        batch = seeds[start:start + args.batch]
        try:
            findings = check(setup, [generate(seed) for seed in batch], tally)
        except RuntimeError as error:
            findings = {batch[0]: f"or another up to {batch[-1]}: {error}"}
        for seed, finding in findings.items():
            print(f"FAIL seed {seed}: {finding}\n")
        faults += len(findings)
        goals = ", ".join(f"{count} {name}" for name, count in tally.most_common())
        print(f"seeds {seeds[0]} to {batch[-1]}: {faults} faults; goals: {goals}", flush=True)
    # Agreement would prove little if few goals ran to their end.
    return 1 if faults or tally["succeeds"] * 3 < tally.total() else 0


if __name__ == "__main__":
    sys.exit(main())
