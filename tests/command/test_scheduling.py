"""The `fast` schedule starves no goal, and does not let one run far ahead of the others."""

import unittest

from harness import CHECKOUT, Scratch

FLAT = {
    "rounds(20000, 9, 0, T)": 20000 * 2**9,
    "rounds(3, 22, 0, T)": 3 * 2**22,
    "slowly(3000000, T)": 3000000 * 55,
    "zipped(10000000, T)": 10000000 * 10000001,
    "reversed(100, 100000, T)": 100 * 50000 * 100001,
}

FAIR = {
    "spin(T?), leaves(20, 0, T)": 2**20,
    "leaves(21, 0, T), spin(T?)": 2**21,
    "spin(T?), leaves(21, 0, T), spin(T?)": 2**21,
    "zipped(400000, T), spin(T?)": 400000 * 400001,
    "spin(T?), spin(T?), zipped(300000, T)": 300000 * 300001,
    "deepen(T?, _), leaves(16, 0, T)": 2**16,
    "rally(T?), leaves(19, 0, T)": 2**19,
    "leaves(19, 0, T), rally(T?)": 2**19,
    "depth(2000000, T)": 2000000,
}


class Scheduling(Scratch):
    def test_answers(self):
        app = self.dir / "app"
        self.glp2cpp(CHECKOUT / "tests/command/scheduling.glp", "--exe", app)
        for goals, options in ((FLAT, ["--max-heap", "12M"]), (FAIR, [])):
            for goal, answer in goals.items():
                with self.subTest(goal=goal):
                    self.assertEqual(self.call(app, goal, *options).stdout, f"T = {answer}\n")


unittest.main()
