#!/usr/bin/env python3
"""Runs Alice, Bob and Carol as three processes, over encrypted links on loopback.

It shows each command on standard error. $GLP2CPP names the compiler, and arguments are passed to it.
"""

import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path


def start(folder: str, *words: str, stderr: int | None = None) -> subprocess.Popen[str]:
    print("$", shlex.join(["./social", *words]), file=sys.stderr, flush=True)
    return subprocess.Popen(["./social", *words], cwd=folder, stderr=stderr, text=True)


def run_agents(folder: str) -> int:
    for name in ("alice", "bob", "carol"):
        if status := start(folder, "--make-keys", name).wait():
            return status

    # Port 0 is any free one. Bob says which he got, a line for each.
    bob = start(folder, "bob_at_exchange(Alice?, Carol?)", "--key", "bob.key",
                "--listen", "Alice=0", "--allow", "Alice=alice.pub",
                "--listen", "Carol=0", "--allow", "Carol=carol.pub", stderr=subprocess.PIPE)
    assert bob.stderr is not None
    agents = [bob]
    callers = ["alice", "carol"]
    for line in bob.stderr:
        print(line, end="", file=sys.stderr)
        if address := line.strip().partition("listening on ")[2]:
            name = callers.pop(0)
            agents.append(start(folder, f"{name}(Line?)", "--key", f"{name}.key",
                                "--connect", f"Line={address}", "--allow", "bob.pub"))
    return max(abs(agent.wait()) for agent in agents)


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        compiler = os.environ.get("GLP2CPP", "glp2cpp")
        build = [compiler, str(Path(__file__).parent), "--exe", f"{folder}/social", *sys.argv[1:]]
        try:
            return subprocess.call(build) or run_agents(folder)
        except FileNotFoundError:
            sys.exit(f"cannot find '{compiler}'; set GLP2CPP to the compiler's path")


if __name__ == "__main__":
    sys.exit(main())
