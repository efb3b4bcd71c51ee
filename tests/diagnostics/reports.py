"""Reads `--diagnostics=json`, and applies its fix-its as an editor would."""

import json
import subprocess
from pathlib import Path
from typing import Any

from harness import GLP2CPP

Report = dict[str, Any]


def check(directory: Path, program: str) -> list[Report]:
    result = subprocess.run([GLP2CPP, program, "--check", "--diagnostics=json"], cwd=directory,
                            capture_output=True, encoding="utf-8", timeout=600)
    assert result.returncode in (0, 1), result
    document = json.loads(result.stderr)
    assert (result.returncode == 1) == (document["errors"] > 0), result
    return document["diagnostics"]


def offset_of(text: str, position: dict[str, int]) -> int:
    lines = text.split("\n")[:position["line"] - 1]
    return sum(len(line) + 1 for line in lines) + position["column"] - 1


def apply_fixes(directory: Path, reports: list[Report]) -> None:
    fixes = [fix for report in reports for fix in report["fixes"]]
    fixes.sort(key=lambda fix: (fix["range"]["start"]["line"], fix["range"]["start"]["column"]))
    for fix in reversed(fixes):
        path = directory / fix["range"]["file"]
        text = path.read_text(encoding="utf-8")
        start, end = (offset_of(text, fix["range"][side]) for side in ("start", "end"))
        path.write_text(text[:start] + fix["replacement"] + text[end:], encoding="utf-8")
