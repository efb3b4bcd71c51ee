#!/usr/bin/env python3
"""Runs clang-tidy on the project's sources under a folder, one translation unit per target.

Most of a run would go to library headers. So sources that share a target and its flags are parsed
together, whether or not the build itself is a unity build, and a plug-in keeps the checks to our code.
"""

import argparse
import json
import os
import re
import shlex
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CODE_FOLDERS = "frontend|typecheck|codegen|rt|driver|samples|tests|\\.ci"
PLUGIN_SOURCE = ROOT / ".ci/skip_libraries.cpp"
PLUGIN_FLAGS = ("-std=c++17", "-isystem", "/usr/lib/llvm-14/include")


@dataclass(frozen=True)
class Unit:
    target: str
    directory: str
    flags: tuple[str, ...]


@dataclass(frozen=True)
class Outcome:
    clean: bool
    report: str
    cpu_seconds: float


def sources_of(file: Path) -> list[Path]:
    """The file itself, or the files that it includes if CMake wrote it for a unity build."""
    if file.parent.name != "Unity":
        return [file]
    return [Path(name) for name in re.findall(r'#include "(.*)"', file.read_text(encoding="utf-8"))]


def find_units(build: Path, folder: Path) -> dict[Unit, list[Path]]:
    units: dict[Unit, list[Path]] = defaultdict(list)
    seen: set[Path] = set()
    for entry in json.loads((build / "compile_commands.json").read_text(encoding="utf-8")):
        words = shlex.split(entry["command"])
        end = words.index("-o")
        target = re.findall(r"CMakeFiles/([^/]*)\.dir/", words[end + 1])[0]
        # Clang does not know all of GCC's code generation flags, and no check depends on them.
        flags = tuple(word for word in words[1:end] if not word.startswith(("-f", "-O", "--param")))
        for source in map(Path.resolve, sources_of(Path(entry["file"]))):
            if source.is_relative_to(folder) and not source.is_relative_to(build) and source not in seen:
                seen.add(source)
                units[Unit(target, entry["directory"], flags)].append(source)
    if PLUGIN_SOURCE.is_relative_to(folder):
        units[Unit("plugin", str(ROOT), PLUGIN_FLAGS)].append(PLUGIN_SOURCE)
    return units


def unchecked_sources(units: dict[Unit, list[Path]], folder: Path) -> list[Path]:
    """The sources in version control that no target lists."""
    names = subprocess.check_output(["git", "ls-files", "-z", "*.cpp"], cwd=folder, text=True).split("\0")
    checked = {source for sources in units.values() for source in sources}
    return [folder / name for name in names if (folder / name).is_file() and folder / name not in checked]


def generate_headers(build: Path, units: dict[Unit, list[Path]], jobs: int) -> None:
    """Builds each `glp_add_library` whose header a unit can include."""
    folders = {Path(flag) for unit in units for flag in unit.flags if flag.endswith(".glp.d")}
    targets = sorted(folder.name.removesuffix(".glp.d") for folder in folders)
    if targets:
        subprocess.run(["cmake", "--build", build, "--parallel", str(jobs), "--target", *targets], check=True)


def build_plugin(scratch: Path) -> Path:
    plugin = scratch / "skip_libraries.so"
    if not plugin.exists() or plugin.stat().st_mtime < PLUGIN_SOURCE.stat().st_mtime:
        subprocess.run(["c++", *PLUGIN_FLAGS, "-shared", "-fPIC", PLUGIN_SOURCE, "-o", plugin], check=True)
    return plugin


def tidy(plugin: Path, unit: Unit, file: Path) -> Outcome:
    command = ["clang-tidy-14", "--quiet", f"--load={plugin}", f"--config-file={ROOT / '.clang-tidy'}",
               f"--header-filter=^{re.escape(str(ROOT))}/({CODE_FOLDERS})/",
               str(file), "--", *unit.flags, "-Wno-unknown-warning-option"]
    with subprocess.Popen(command, cwd=unit.directory, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          text=True) as process:
        assert process.stdout
        report = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    return Outcome(status == 0, report, usage.ru_utime + usage.ru_stime)


def finds_a_planted_fault(plugin: Path, scratch: Path) -> bool:
    """A plug-in that hid our own code too would let everything pass."""
    file = scratch / "planted.cpp"
    file.write_text("namespace a { int* pointer = 0; }\n", encoding="utf-8")
    return "modernize-use-nullptr" in tidy(plugin, Unit("", str(scratch), ()), file).report


def check(plugin: Path, unit: Unit, sources: list[Path], file: Path) -> bool:
    file.write_text("".join(f'#include "{source}"\n' for source in sources), encoding="utf-8")
    outcome = tidy(plugin, unit, file)
    findings = "" if outcome.clean else outcome.report
    print(f"{findings}clang-tidy {unit.target}: {len(sources)} files, {outcome.cpu_seconds:.0f} s", flush=True)
    return outcome.clean


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--jobs", type=int, default=1)
    args = parser.parse_args()
    build: Path = args.build.resolve()
    scratch = build / "lint"
    scratch.mkdir(exist_ok=True)
    plugin = build_plugin(scratch)
    if not finds_a_planted_fault(plugin, scratch):
        sys.exit("clang-tidy misses a planted fault")
    folder: Path = args.folder.resolve()
    units = find_units(build, folder)
    generate_headers(build, units, args.jobs)
    # The longest first, so that no core idles at the end.
    order = sorted(units, key=lambda unit: -len(units[unit]))
    with ThreadPoolExecutor(args.jobs) as pool:
        runs = [pool.submit(check, plugin, unit, units[unit], scratch / f"{unit.target}_{number}.cpp")
                for number, unit in enumerate(order)]
    unchecked = unchecked_sources(units, folder)
    for source in unchecked:
        print(f"{source}: error: no target lists this file, so it cannot be checked", file=sys.stderr)
    return 0 if not unchecked and all(run.result() for run in runs) else 1


if __name__ == "__main__":
    sys.exit(main())
