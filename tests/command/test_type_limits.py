"""Types that explode get one located refusal, within 1 GiB of memory."""

import re
import unittest

from harness import Scratch, cap_memory, levels

NESTING = levels(40, "T{next}(X) ::= T{this}(T{this}(X)).")

WRAPPERS = """
L(X) ::= l(X).
R(X) ::= r(X).
procedure(X) wrap(X?, X?, L(X), R(X)).
wrap(A, B, l(A?), r(B?)).
procedure(X) p0(X?).
p0(0).
"""

MONSTERS = [
    ("type-too-large", "T0(X) ::= t(X, X).\n" + NESTING),
    ("type-too-large", f"T0(X) ::= {'long' * 25_000}(X).\n" + NESTING),
    ("clashing-alternatives", "T0 ::= a.\n" + levels(40, "T{next} ::= T{this} ; T{this}.")),
    # Cycles of coprime lengths meet in every pair of their states.
    ("comparison-too-large",
     levels(5000, "A{this} ::= t(A{next}).") + "A5000 ::= t(A0).\n"
     + levels(5001, "B{this} ::= t(B{next}).") + "B5001 ::= t(B0).\nprocedure p(A0?, B0).\np(X, X?).\n"),
    ("too-many-instantiations",
     WRAPPERS + levels(40, "procedure(X) p{next}(X?).\n"
                           "p{next}(X) :- ground(X?) | wrap(X?, X?, L, R), p{this}(L?), p{this}(R?).\n"
                           + "p{next}(_) :- otherwise | true.\n" * 20)),
]


class TypeLimits(Scratch):
    def test_each_is_refused_once(self):
        for name, text in MONSTERS:
            with self.subTest(name):
                self.write("p.glp", text)
                shown = self.glp2cpp("p.glp", "--check", preexec_fn=cap_memory, status=1).stderr
                self.assertEqual(re.findall(r"^p\.glp:\d+:\d+: error: .+ \[(.+)\]$", shown, re.M), [name])


unittest.main()
