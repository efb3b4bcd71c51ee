#!/usr/bin/env python3
"""Runs clang-tidy on the project's sources under a folder, one translation unit per target.

Most of a run goes to library headers, so sources that share a target and its flags are checked
together, whether or not the build itself is a unity build.
"""

import argparse
import json
import re
import shlex
import subprocess
import sys
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CODE_FOLDERS = "frontend|typecheck|codegen|rt|driver|samples|tests"


@dataclass(frozen=True)
class Unit:
    target: str
    directory: str
    flags: tuple[str, ...]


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
    return units


def check(unit: Unit, sources: list[Path], file: Path) -> bool:
    file.write_text("".join(f'#include "{source}"\n' for source in sources), encoding="utf-8")
    start = time.monotonic()
    result = subprocess.run(
        ["clang-tidy-14", "--quiet", f"--config-file={ROOT / '.clang-tidy'}",
         f"--header-filter=^{re.escape(str(ROOT))}/({CODE_FOLDERS})/",
         str(file), "--", *unit.flags, "-Wno-unknown-warning-option"],
        cwd=unit.directory, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
    findings = result.stdout if result.returncode else ""
    print(f"{findings}clang-tidy {unit.target}: {len(sources)} files, {time.monotonic() - start:.0f} s",
          flush=True)
    return result.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--jobs", type=int, default=1)
    args = parser.parse_args()
    build: Path = args.build.resolve()
    scratch = build / "lint"
    scratch.mkdir(exist_ok=True)
    # The longest first, so that no core idles at the end.
    units = sorted(find_units(build, args.folder.resolve()).items(), key=lambda item: -len(item[1]))
    with ThreadPoolExecutor(args.jobs) as pool:
        runs = [pool.submit(check, unit, sources, scratch / f"{unit.target}_{number}.cpp")
                for number, (unit, sources) in enumerate(units)]
    if not runs:
        print(f"no target compiles anything under {args.folder}", file=sys.stderr)
    return 0 if runs and all(run.result() for run in runs) else 1


if __name__ == "__main__":
    sys.exit(main())
