"""The heads and guards of a procedure, such that no schedule can change which clause commits.

Success and failure of a clause are both final, whatever is assigned later. So it is enough that a
clause either excludes each earlier one or has the guard `otherwise`. Clauses may overlap without it
only where the caller has waited for all the inputs to be ground.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from random import Random

from arithmetic import Arithmetic
from data_types import CONSTANT, EXP, INTEGER, NUMBER, NUMERIC, PARAMETER, REAL, STRING, Alternative, Type, literal

OPPOSITES = [("<", ">="), (">", "=<"), ("=:=", "=\\="), ("<", ">"), ("=<", ">"), (">=", "<")]
MOST_ROWS = 6


@dataclass(frozen=True)
class Pattern:
    """A part of a head. Without a key it is a variable, or something to fill in if it is inverted."""

    type: Type
    # The variable's name, which spells its path from the argument.
    name: str
    is_inverted: bool = False
    key: Alternative | None = None
    children: tuple[Pattern, ...] = ()

    def variables(self) -> Iterator[Pattern]:
        if not self.key and not self.is_inverted:
            yield self
        for child in self.children:
            yield from child.variables()

    def structures(self) -> Iterator[Pattern]:
        if self.children:
            yield self
        for child in self.children:
            yield from child.structures()

    def filled_types(self) -> Iterator[Type]:
        for child in self.children:
            yield from [child.type] if child.is_inverted else child.filled_types()

    def with_key(self, name: str, key: Alternative) -> Pattern:
        if self.name != name:
            return replace(self, children=tuple(child.with_key(name, key) for child in self.children))
        return replace(self, key=key, children=tuple(
            Pattern(slot.type, f"{name}_{index}", slot.is_inverted) for index, slot in enumerate(key.fields)))

    def excludes(self, other: Pattern) -> bool:
        if not self.key or not other.key:
            return False
        return self.key != other.key or any(map(Pattern.excludes, self.children, other.children))


@dataclass(frozen=True)
class Guard:
    text: str
    # The guard that cannot succeed where this one does.
    opposite: str | None = None
    grounds: tuple[str, ...] = ()
    narrows: tuple[str, Type] | None = None


@dataclass(frozen=True)
class Row:
    patterns: tuple[Pattern, ...]
    guards: tuple[Guard, ...] = ()

    def variables(self) -> list[Pattern]:
        narrowed = dict(guard.narrows for guard in self.guards if guard.narrows)
        return [replace(one, type=narrowed.get(one.name, one.type))
                for pattern in self.patterns for one in pattern.variables()]

    def testable(self) -> list[Pattern]:
        """The variables that cannot hold the reader of a field which this head fills in.

        A guard sees such a field's value, but a waiting goal is not woken when one variable is
        assigned another. So whether the guard ever saw it would depend on the schedule.
        """
        filled = [each for pattern in self.patterns for each in pattern.filled_types()]
        return [one for one in self.variables() if not any(map(one.type.can_hold, filled))]

    def with_key(self, name: str, key: Alternative) -> Row:
        return replace(self, patterns=tuple(pattern.with_key(name, key) for pattern in self.patterns))

    def with_guard(self, guard: Guard) -> Row:
        return replace(self, guards=(*self.guards, guard))

    def excludes(self, other: Row) -> bool:
        return (any(map(Pattern.excludes, self.patterns, other.patterns))
                or any(mine.opposite == theirs.text for mine in self.guards for theirs in other.guards))


def exclusive(one: Guard, other: Guard) -> list[Guard]:
    return [replace(one, opposite=other.text), replace(other, opposite=one.text)]


class Heads:
    """`counter` names an argument that counts down to the end of a recursion."""

    def __init__(self, chance: Random, patterns: list[Pattern], counter: str | None) -> None:
        self.chance = chance
        self.any = Row(tuple(patterns))
        self.counter = counter

    def rows(self, drivers: list[str], is_gated: bool) -> list[Row]:
        if self.counter:
            ends, goes_on = exclusive(Guard(f"{self.counter}? =< 0"), Guard(f"{self.counter}? > 0"))
            last = self.chance.choice([self.any.with_guard(ends), self.any.with_key(self.counter, Alternative("0"))])
            rows = self.chance.sample([last, self.any.with_guard(goes_on)], 2)
        elif is_gated or self.chance.random() < 0.3:
            rows = [self.random_row(drivers) for _ in range(self.chance.randint(1, 4))] + [self.any]
        else:
            rows = [self.any]
            for name in drivers:
                rows = [each for row in rows for each in self.split(row, name)]
        for refine in (self.split, self.split_by_guard):
            for _ in range(self.chance.choice([0, 1, 1, 2])):
                at = self.chance.randrange(len(rows))
                rows[at:at + 1] = refine(rows[at]) if len(rows) < MOST_ROWS else [rows[at]]
        rows = [self.with_waits(row, is_gated) for row in rows]
        return rows if is_gated else [self.made_exclusive(row, rows[:at]) for at, row in enumerate(rows)]

    def made_exclusive(self, row: Row, earlier: list[Row]) -> Row:
        is_needed = not all(map(row.excludes, earlier))
        return row.with_guard(Guard("otherwise")) if is_needed or self.chance.random() < 0.05 else row

    def splittable(self, row: Row) -> list[Pattern]:
        return [one for one in row.variables() if one.type not in (EXP, PARAMETER) and one.name != self.counter]

    def keys(self, of: Type) -> list[Alternative]:
        constants = [] if of.alternatives and not of.members else [
            literal(self.chance, of) for _ in range(self.chance.choice([1, 1, 1, 2, 6]))]
        return [*of.alternatives, *map(Alternative, dict.fromkeys(constants))]

    def split(self, row: Row, name: str | None = None) -> list[Row]:
        choices = [one for one in self.splittable(row) if name in (None, one.name)]
        if not choices:
            return [row]
        chosen = self.chance.choice(choices)
        rows = [row.with_key(chosen.name, key) for key in self.keys(chosen.type)]
        self.chance.shuffle(rows)
        is_covered = chosen.type.alternatives and not chosen.type.members
        return rows if is_covered or self.chance.random() < 0.03 else [*rows, row]

    def random_row(self, drivers: list[str]) -> Row:
        row = self.any
        for name in [*drivers[:1], *[None] * self.chance.randint(0, 3)]:
            row = self.chance.choice(self.split(row, name))
        return row

    def split_by_guard(self, row: Row) -> list[Row]:
        variables = row.testable()
        if not variables:
            return [row]
        guards = self.tests(self.chance.choice(variables), variables)
        roll = self.chance.random()
        if roll < 0.04:
            return [row.with_guard(guards[0])]
        if roll < 0.4 or len(guards) == 1:
            return [row.with_guard(guards[0]), row]
        return [row.with_guard(guard) for guard in self.chance.sample(guards, 2)]

    def tests(self, subject: Pattern, variables: list[Pattern]) -> list[Guard]:
        """A guard that may fail, and its opposite if it has one."""
        name, roll = subject.name, self.chance.random()
        others = [one.name for one in variables if one.type is subject.type and one.name != name]
        other = self.chance.choice(others) if others else None
        if INTEGER in subject.type.members and roll < 0.5:
            is_integer = Guard(f"integer({name}?)", narrows=(name, INTEGER))
            if REAL not in subject.type.members:
                return [is_integer]
            return self.chance.sample(exclusive(is_integer, Guard(f"real({name}?)", narrows=(name, REAL))), 2)
        if subject.type in (*NUMERIC, EXP) and roll < 0.85:
            return self.comparisons(subject, variables)
        if subject.type.is_constant:
            kind = subject.type if subject.type in (*NUMERIC, CONSTANT) else STRING
            right = f"{other}?" if other else literal(self.chance, kind)
            if self.chance.random() < 0.4:
                return [Guard(f"{name}? @< {right}")]
            return exclusive(Guard(f"{name}? =?= {right}"), Guard(f"{name}? =?\\= {right}"))
        if other and roll < 0.9:
            return exclusive(Guard(f"{name}? =?= {other}?", grounds=(name, other)), Guard(f"{name}? =?\\= {other}?"))
        return [self.chance.choice([Guard(f"compound({name}?)"), Guard(f"list({name}?)"),
                                    Guard(f"ground({name}?)", grounds=(name,))])]

    def comparisons(self, subject: Pattern, variables: list[Pattern]) -> list[Guard]:
        def reader_of(wanted: Type) -> str | None:
            fitting = [one.name for one in variables if one.type.fits(wanted)]
            return f"{self.chance.choice(fitting)}?" if fitting else None

        arithmetic = Arithmetic(self.chance, reader_of)
        kind = subject.type if subject.type is not EXP and self.chance.random() < 0.8 else NUMBER
        left = self.chance.choice([f"{subject.name}?", f"{subject.name}?", arithmetic.expression(kind, 2)])
        right = arithmetic.expression(kind, self.chance.choice([0, 0, 1]))
        one, other = self.chance.choice(OPPOSITES)
        return exclusive(Guard(f"{left} {one} {right}"), Guard(f"{left} {other} {right}"))

    def with_waits(self, row: Row, is_gated: bool) -> Row:
        """Adds guards that mostly just wait, or let a term be shared."""
        for one in row.testable():
            roll = self.chance.random()
            if roll < (0.03 if one.type.is_constant else 0.15):
                row = row.with_guard(Guard(f"ground({one.name}?)", grounds=(one.name,)))
            elif roll > 0.93:
                kinds = {INTEGER: "integer", REAL: "real", NUMBER: "number", STRING: "string", CONSTANT: "constant"}
                wait = self.chance.choice([kinds.get(one.type, "known"), "known", "no_readers"])
                row = row.with_guard(Guard(f"{wait}({one.name}?)"))
            elif roll > 0.92 and is_gated:
                row = row.with_guard(Guard(f"unknown({one.name}?)"))
        if not is_gated and self.chance.random() < 0.02:
            row = row.with_guard(Guard(self.chance.choice(["when_idle", "wait(0)"])))
        return row
