"""Random arithmetic whose type, by the rule for `:=`, is the one asked for."""

from collections.abc import Callable
from random import Random

from data_types import EXP, INTEGER, NUMBER, NUMERIC, REAL, Type, literal

DIVISORS = ["2", "3", "7", "8", "-1", "-3", "1000003", str(2**60), str(-(2**63))]
FUNCTIONS = ["real", "real", "sqrt", "sin", "atan", "exp", "ln"]


class Arithmetic:
    def __init__(self, chance: Random, reader_of: Callable[[Type], str | None]) -> None:
        self.chance = chance
        self.reader_of = reader_of

    def expression(self, wanted: Type, depth: int) -> str:
        if depth == 0:
            reader = self.reader_of(wanted) if self.chance.random() < 0.8 else None
            return reader or literal(self.chance, wanted)
        if wanted is INTEGER:
            return self.integer(depth)
        return self.real(depth) if wanted is REAL else self.number(depth)

    def operand(self, wanted: Type, depth: int) -> str:
        return self.expression(wanted, self.chance.choice([0, depth - 1]))

    def combine(self, left: str, right: str) -> str:
        left, right = self.chance.sample([left, right], 2)
        return f"({left} {self.chance.choice('++--*')} {right})"

    def divisor(self, wanted: Type, depth: int) -> str:
        """Mostly one that cannot be zero, or too many programs would stop early."""
        return self.operand(wanted, depth) if self.chance.random() < 0.2 else self.chance.choice(DIVISORS)

    def integer(self, depth: int) -> str:
        roll = self.chance.random()
        if roll < 0.65:
            return self.combine(self.operand(INTEGER, depth), self.operand(INTEGER, depth))
        if roll < 0.85:
            operator = self.chance.choice(["//", "mod"])
            return f"({self.operand(INTEGER, depth)} {operator} {self.divisor(INTEGER, depth)})"
        if roll < 0.9:
            return f"abs({self.operand(INTEGER, depth)})"
        function = self.chance.choice(["integer", "round", "floor", "ceil"])
        return f"{function}({self.operand(self.chance.choice(NUMERIC), depth)})"

    def real(self, depth: int) -> str:
        roll = self.chance.random()
        if roll < 0.6:
            return self.combine(self.operand(REAL, depth), self.operand(self.chance.choice(NUMERIC), depth))
        if roll < 0.8:
            return f"({self.operand(NUMBER, depth)} / {self.divisor(NUMBER, depth)})"
        if roll < 0.85:
            return f"abs({self.operand(REAL, depth)})"
        return f"{self.chance.choice(FUNCTIONS)}({self.operand(NUMBER, depth)})"

    def number(self, depth: int) -> str:
        roll = self.chance.random()
        if roll < 0.6:
            return self.combine(self.operand(EXP, depth), self.operand(NUMBER, depth))
        if roll < 0.7:
            return f"pow({self.operand(NUMBER, depth)}, {self.operand(NUMBER, depth)})"
        if roll < 0.8:
            return f"({self.operand(NUMBER, depth)} {self.chance.choice(['//', 'mod'])} {self.divisor(NUMBER, depth)})"
        return self.expression(self.chance.choice([INTEGER, REAL]), depth)
