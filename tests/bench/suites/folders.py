"""Runs the suites that have a folder of their own, most of which use Google Benchmark."""

import json
import os
import subprocess
from pathlib import Path

from .setup import BENCH, BenchmarkError, Report, Setup, figure

NANOSECONDS = {"ns": 1, "us": 1e3, "ms": 1e6, "s": 1e9}


def names() -> list[str]:
    return sorted({file.parent.name for name in ("CMakeLists.txt", "run") for file in BENCH.glob(f"*/{name}")})


def duration(nanoseconds: float) -> str:
    unit, scale = max((item for item in NANOSECONDS.items() if item[1] <= max(nanoseconds, 1)),
                      key=lambda item: item[1])
    return f"{figure(nanoseconds / scale)} {unit.replace('u', 'µ')}"


def tabulate(results: Path) -> str:
    """The time of an item where a benchmark counts items, and otherwise of an iteration."""
    lines = ["| Benchmark | Time | For |", "|---|--:|---|"]
    for entry in json.loads(results.read_text(encoding="utf-8"))["benchmarks"]:
        if entry.get("error_occurred"):
            raise BenchmarkError(f"{entry['name']}: {entry['error_message']}")
        rate = entry.get("items_per_second")
        nanoseconds = 1e9 / rate if rate else entry["cpu_time"] * NANOSECONDS[entry["time_unit"]]
        lines.append(f"| `{entry['name']}` | {duration(nanoseconds)} | {entry.get('label', '')} |")
    return "\n".join(lines)


def run(setup: Setup, name: str, words: list[str]) -> Report:
    print(flush=True)
    script = BENCH / name / "run"
    if script.exists():
        places = {"GLP2CPP": str(setup.compiler), "GLP2CPP_BUILD_DIR": str(setup.build)}
        status = subprocess.run([script, *words], env=os.environ | places, check=False).returncode
        return Report(misses=[name] if status else [])

    subprocess.run(["cmake", "--build", setup.build, "--target", f"{name}_bench"], check=True)
    results = setup.scratch / f"{name}.json"
    results.unlink(missing_ok=True)
    # Google Benchmark reads its flags from the environment too, and other programs ignore them there.
    flags = {"BENCHMARK_OUT": str(results), "BENCHMARK_MIN_TIME": "0.25"}
    status = subprocess.run([setup.scratch / f"{name}_bench", *words], env=flags | dict(os.environ),
                            check=False).returncode
    has_results = results.exists() and results.stat().st_size > 0
    return Report({name: tabulate(results)} if has_results else {}, misses=[name] if status else [])
