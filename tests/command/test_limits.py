"""Large programs compile, and monstrous ones get a located refusal, all within 1 GiB of memory."""

import unittest

from harness import Scratch, cap_memory, fact, levels

DEPTH = 500_000

MONSTERS = {
    "structures": fact("f(" * DEPTH + "a" + ")" * DEPTH),
    "lists": fact("[" * DEPTH + "]" * DEPTH),
    "parentheses": fact("(" * DEPTH + "a" + ")" * DEPTH),
    "unclosed": fact("f(" * DEPTH),
    "sum": fact("1" + " + 1" * DEPTH),
    "tuple": fact("(a" + ", a" * DEPTH + ")"),
    "arguments": fact("f(a" + ", a" * DEPTH + ")"),
    "nested_type": "procedure p(" + "List(" * DEPTH + "Integer" + ")" * DEPTH + ").\np([]).\n",
    "doubling_types": levels(40, "T{this}(X) ::= t(T{next}(L(X)), T{next}(R(X))) ; e.")
    + "T40(X) ::= end(X).\nL(X) ::= l(X).\nR(X) ::= r(X).\nprocedure p(T0(Integer)).\np(e).\n",
    "huge_file": fact("a") + "% padding\n" * 2_000_000,
}


class Limits(Scratch):
    def capped(self, *words, **options):
        return self.glp2cpp(*words, preexec_fn=cap_memory, **options)

    def test_monsters_are_refused_with_a_place(self):
        for name, text in MONSTERS.items():
            with self.subTest(name):
                self.write("p.glp", text)
                shown = self.capped("p.glp", "-o", "p.cpp", status=1).stderr
                self.assertRegex(shown[:1000], r"^p\.glp:\d+:\d+: error: .+ \[[a-z-]+\]\n")
                self.assertLess(len(shown), 10_000)
                self.assertEqual(self.listing(), ["p.glp"])

    def test_types_that_double_only_in_size_are_shared(self):
        self.write("p.glp", levels(40, "T{this}(X) ::= t(T{next}(Pair(X, X))) ; e.")
                   + "T40(X) ::= end(X).\nPair(X, Y) ::= pair(X, Y).\nprocedure p(T0(Integer)).\np(e).\n")
        self.capped("p.glp", "-o", "p.cpp")

    def test_long_list_literal_runs_and_endless_growth_ends_with_a_message(self):
        items = ", ".join(map(str, range(1, 100_001)))
        self.write("p.glp", f"""
            procedure total(Integer).
            total(Total?) :- sum([{items}], 0, Total).

            procedure sum(List(Integer)?, Integer?, Integer).
            sum([N|Ns], Before, Sum?) :- After := Before? + N?, sum(Ns?, After?, Sum).
            sum([], Sum, Sum?).

            procedure hoard(Integer?, List(Integer)?, List(Integer)).
            hoard(-1, Kept, Kept?).
            hoard(N, Kept, All?) :- otherwise | M := N? + 1, hoard(M?, [N?|Kept?], All).
            """)
        self.capped("p.glp", "--exe", "app", "-o", "p.cpp")
        self.assertEqual(self.call("./app", "total(T)", preexec_fn=cap_memory).stdout, "T = 5000050000\n")
        self.assertIn("memory", self.call("./app", "hoard(0, [], All)", preexec_fn=cap_memory, status=4).stderr)


unittest.main()
