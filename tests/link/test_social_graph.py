"""The sample has one outcome in one engine, on threads and as three processes."""

import sys
import unittest

from harness import CHECKOUT, GLP2CPP, Scratch

SAMPLE = CHECKOUT / "samples/social_graph"
DIARIES = "".join(line.removeprefix("%% out: ") + "\n"
                  for line in (SAMPLE / "self.glp").read_text().splitlines()
                  if line.startswith("%% out: "))


class SocialGraph(Scratch):
    def test_one_engine_and_threads_in_a_static_program(self):
        self.glp2cpp(SAMPLE, "--exe", "social", "-O0", "--static")
        self.assertIn("Hello, Alice!", DIARIES)
        self.assertEqual(self.call("./social").stdout, DIARIES)
        threads = self.call("./social", "exchange(A?, B?, C?)", "--thread", "alice(A?)",
                            "--thread", "bob(B?)", "--thread", "carol(C?)")
        self.assertEqual((threads.stdout, threads.stderr), (DIARIES, ""))
        refusal = self.call("./social", "alice(A?)", "--listen", "A=0", status=2)
        self.assertIn("a static program cannot load", refusal.stderr)

    def test_three_processes(self):
        run = self.call(sys.executable, SAMPLE / "three_processes.py", "-O0",
                        env={"GLP2CPP": str(GLP2CPP)})
        self.assertEqual(run.stdout, DIARIES)


unittest.main()
