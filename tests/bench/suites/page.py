"""Rewrites the figures in the docs. Each stands between `<!-- NAME -->` and `<!-- /NAME -->`."""

import re
import subprocess
from pathlib import Path

from .setup import CHECKOUT, Report, Setup

DOCS = CHECKOUT / "docs"
PAGES = [DOCS / "performance.md", CHECKOUT / "README.md"]


def output_of(*command: str) -> str:
    return subprocess.check_output(command, text=True).strip()


def describe_machine(setup: Setup) -> str:
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(encoding="utf-8"), re.M)
    tools = [f"g++ {output_of('g++', '-dumpfullversion')}"]
    if "go" in setup.peers:
        tools.append(f"Go {output_of('go', 'env', 'GOVERSION').removeprefix('go')}")
    if "erlang" in setup.peers:
        release = output_of("erl", "-noshell", "-noinput", "-eval", "io:put_chars(erlang:system_info(otp_release)), halt().")
        tools.append(f"Erlang/OTP {release}")
    clock = "processor" if setup.counts_cpu else "wall"
    runs = f"the least of {setup.runs} runs" if setup.runs > 1 else "from one run"
    return (f"Measured on one core of {model[1] if model else 'an unknown processor'} ({output_of('uname', '-sm')}) "
            f"with {', '.join(tools)}.\n"
            f"A workload's time is {clock} time, {runs}.")


def replace_section(text: str, name: str, content: str) -> str:
    before, opening, rest = text.partition(f"<!-- {name} -->\n")
    _, closing, after = rest.partition(f"<!-- /{name} -->")
    return f"{before}{opening}{content}\n{closing}{after}" if closing else text


def rewrite(setup: Setup, reports: list[Report]) -> None:
    sections = {name: content for report in reports for name, content in report.sections.items()}
    if "workloads" in sections:
        sections["machine"] = describe_machine(setup)
    for page in PAGES:
        text = page.read_text(encoding="utf-8")
        for name, content in sections.items():
            text = replace_section(text, name, content)
        page.write_text(text, encoding="utf-8")
    for report in reports:
        for name, content in report.files.items():
            (DOCS / name).write_text(content, encoding="utf-8")
