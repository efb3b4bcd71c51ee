"""Writes large GLP programs, for timing the compiler. As a script, it takes PROCEDURES and FILE."""

import random
import sys
from pathlib import Path

# Procedures of the usual kinds. Each calls the next one of the program, which has the same type.
KINDS = [
    """procedure {p}(Stream(Integer)?, Integer?, Integer).
{p}([X|Xs], Sum, R?) :- X? > {n} | Sum1 := Sum? + X? * {n}, {p}(Xs?, Sum1?, R).
{p}([X|Xs], Sum, R?) :- X? =< {n} | {next}(Xs?, Sum?, R).
{p}([], Sum, Sum?).
""",
    """procedure {p}(Stream(Integer)?, Integer?, Integer).
{p}(Xs, Start, R?) :-
    {p}_scale(Xs?, Start?, Ys),
    {next}(Ys?, Start?, R).

procedure {p}_scale(Stream(Integer)?, Integer?, Stream(Integer)).
{p}_scale([X|Xs], K, [Y?|Ys?]) :- Y := (X? * K? + {n}) mod 1009, {p}_scale(Xs?, K?, Ys).
{p}_scale([], _, []).
""",
    """Request{n} ::= put{n}(Integer) ; get{n}(Integer?) ; reset.

procedure {p}(Stream(Integer)?, Integer?, Integer).
{p}(Xs, Start, R?) :-
    {p}_serve([put{n}(Start?), get{n}(Got), reset], 0),
    {next}(Xs?, Got?, R).

procedure {p}_serve(Stream(Request{n})?, Integer?).
{p}_serve([put{n}(X)|Requests], Held) :- More := Held? + X?, {p}_serve(Requests?, More?).
{p}_serve([get{n}(Held?)|Requests], Held) :- {p}_serve(Requests?, Held?).
{p}_serve([reset|Requests], _) :- {p}_serve(Requests?, 0).
{p}_serve([], _).
""",
]


def procedures(count: int) -> str:
    parts: list[str] = []
    while count > 1:
        n = len(parts)
        parts.append(KINDS[n % len(KINDS)].format(p=f"p{n}", next=f"p{n + 1}", n=n))
        count -= parts[-1].count("procedure ")
    last = f"p{len(parts)}"
    return "\n".join([*parts, f"procedure {last}(Stream(Integer)?, Integer?, Integer).\n{last}(_, R, R?).\n"])


def table(count: int) -> str:
    """Facts that a constant tells apart."""
    facts = "".join(f"entry(key{n}, {n}, item('Item {n}', [{n % 7}, {n % 11}])).\n" for n in range(count))
    return f"Item ::= item(String, List(Integer)).\nprocedure entry(String?, Integer, Item).\n{facts}"


def ranges(count: int) -> str:
    """Clauses that only their guards tell apart."""
    clauses = "".join(f"grade(X, Y?) :- X? >= {3 * n}, X? < {3 * n + 3} | Y := X? * {n} + 1.\n" for n in range(count))
    return f"procedure grade(Integer?, Integer).\n{clauses}"


def overlapping(count: int) -> str:
    """Twelve arguments, of which each clause looks at three. A full decision tree is exponential."""
    chance = random.Random(count)
    patterns = ["leaf", "one(_)", "one(leaf)", "two(_, _)", "two(leaf, _)", "two(_, one(_))"]
    lines = ["Shape ::= leaf ; one(Shape) ; two(Shape, Shape).", f"procedure classify({'Shape?, ' * 12}Integer)."]
    for n in range(count):
        tested = chance.sample(range(12), 3)
        arguments = (chance.choice(patterns) if index in tested else "_" for index in range(12))
        lines.append(f"classify({', '.join(arguments)}, {n}).")
    return "\n".join([*lines, f"classify({'_, ' * 12}-1) :- otherwise | true.\n"])


if __name__ == "__main__":
    Path(sys.argv[2]).write_text(procedures(int(sys.argv[1])), encoding="utf-8")
