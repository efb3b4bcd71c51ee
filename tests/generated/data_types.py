"""The types of generated programs, their constants, and a random choice of them for one program."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cache
from random import Random


@dataclass(frozen=True)
class Slot:
    """A field of a structure, or an argument. If it is inverted, whoever receives it fills it in."""

    type: Type
    is_inverted: bool = False


@dataclass(frozen=True)
class Alternative:
    name: str
    fields: tuple[Slot, ...] = ()

    def spell(self, parts: list[str]) -> str:
        if self.name == ".":
            return f"[{parts[0]}|{parts[1]}]"
        if self.name in ("\\", "+", "-", "*"):
            return f"({parts[0]} {self.name} {parts[1]})"
        return f"{self.name}({', '.join(parts)})" if parts else self.name


@dataclass(eq=False)
class Type:
    name: str
    # The first is never recursive.
    alternatives: list[Alternative] = field(default_factory=list, repr=False)
    # The primitives that it includes.
    members: tuple[Type, ...] = ()
    element: Type | None = None
    # A reader of a constant type may be repeated.
    is_constant: bool = False

    @property
    def is_recursive(self) -> bool:
        return any(slot.type is self for one in self.alternatives for slot in one.fields)

    @property
    def is_hollow(self) -> bool:
        return any(slot.is_inverted or (slot.type is not self and slot.type.is_hollow)
                   for one in self.alternatives for slot in one.fields)

    def fits(self, wanted: Type) -> bool:
        if self is wanted or self in wanted.members:
            return True
        if self.element and wanted.element:
            return self.element.fits(wanted.element)
        return wanted is STRING and self.is_constant and bool(self.alternatives)

    def can_hold(self, other: Type) -> bool:
        return PARAMETER in (self, other) or other.fits(self) or any(
            slot.type is not self and slot.type.can_hold(other) for one in self.alternatives for slot in one.fields)

    def definition(self) -> str:
        spelt = [one.spell([slot.type.name + "?" * slot.is_inverted for slot in one.fields])
                 for one in self.alternatives]
        return f"{self.name} ::= {' ; '.join([*spelt, *(member.name for member in self.members)])}."


INTEGER = Type("Integer", is_constant=True)
REAL = Type("Real", is_constant=True)
STRING = Type("String", is_constant=True)
NUMBER = Type("Number", members=(INTEGER, REAL), is_constant=True)
CONSTANT = Type("Constant", members=(INTEGER, REAL, NUMBER, STRING), is_constant=True)
PARAMETER = Type("X")

# Arithmetic held as data. Only some of its alternatives are listed, so no head takes it apart.
EXP = Type("Exp", members=(INTEGER, REAL, NUMBER))
EXP.alternatives = [Alternative(operator, (Slot(EXP), Slot(EXP))) for operator in "+-*"]

NUMERIC = (INTEGER, REAL, NUMBER)

# An integer is boxed from 2^60 on, wraps at 2^63, and is inexact as a real from 2^53 on.
EDGES = [sign * (2**power + step) for power in (30, 32, 53, 59, 60, 62) for step in (-1, 0, 1) for sign in (1, -1)]
EDGES += [2**63 - 1, 2**63 - 2, 1 - 2**63, -(2**63)]
REALS = ["0.0", "1.0", "2.0", "0.5", "-1.5", "0.1", "3.25", "1152921504606846976.0", "-9223372036854775808.0"]
STRINGS = ["a", "b", "ab", "''", "'A b'", "'[]'", "[]", "'é'", "'1'"]


def literal(chance: Random, wanted: Type) -> str:
    """Each constant has one spelling, so two are equal only if their texts are."""
    if wanted is INTEGER:
        return str(chance.choice(EDGES) if chance.random() < 0.2 else chance.randint(-1, 4))
    if wanted is REAL:
        return chance.choice(REALS)
    if wanted is STRING:
        return chance.choice(STRINGS)
    return literal(chance, chance.choice(wanted.members))


@cache
def list_of(element: Type) -> Type:
    made = Type(f"List({element.name})", element=element)
    made.alternatives = [Alternative("[]"), Alternative(".", (Slot(element), Slot(made)))]
    return made


@cache
def difference_list_of(element: Type) -> Type:
    items = list_of(element)
    return Type(f"DiffList({element.name})", [Alternative("\\", (Slot(items), Slot(items, True)))])


@cache
def channel_of(element: Type) -> Type:
    items = list_of(element)
    return Type(f"Channel({items.name}, {items.name})", [Alternative("ch", (Slot(items), Slot(items, True)))])


class Palette:
    """The few types of one program. With few, the outputs of one procedure suit the next."""

    def __init__(self, chance: Random, suffix: str) -> None:
        self.chance = chance
        self.suffix = suffix
        self.defined: list[Type] = []
        self.types = [INTEGER]
        if chance.random() < 0.6:
            self.types.append(chance.choice([REAL, REAL, NUMBER, NUMBER, STRING, STRING, CONSTANT, EXP]))
        for _ in range(chance.choice([0, 1, 1, 2])):
            self.types.append(chance.choice([self.enumeration, self.tree, self.tree, self.message])())
        element = chance.choice([self.types[-1], self.pick()])
        self.types.append(list_of(element))
        if chance.random() < 0.3:
            self.types.append(chance.choice([difference_list_of, channel_of, list_of])(element))
        elif chance.random() < 0.2:
            self.types.append(list_of(self.pick()))

    def pick(self) -> Type:
        return self.chance.choice(self.types)

    def define(self, name: str) -> Type:
        self.defined.append(Type(f"{name}{len(self.defined)}_{self.suffix}"))
        return self.defined[-1]

    def enumeration(self) -> Type:
        made = self.define("Colour")
        names = ["a", "b", "red", "green", "blue", "grey"][:self.chance.choice([2, 3, 3, 6])]
        made.alternatives = [Alternative(name) for name in names]
        made.is_constant = True
        return made

    def tree(self) -> Type:
        made = self.define("Tree")
        made.alternatives = [self.chance.choice([Alternative("nil"), Alternative("tip", (Slot(self.pick()),))])]
        for name in ["f", "g", "h"][:self.chance.choice([1, 2, 2, 3])]:
            fields = [made, *self.chance.choices([made, *self.types], k=self.chance.randint(0, 2))]
            self.chance.shuffle(fields)
            made.alternatives.append(Alternative(name, tuple(map(Slot, fields))))
        made.members = (INTEGER,) if self.chance.random() < 0.2 else ()
        return made

    def message(self) -> Type:
        made = self.define("Message")
        question = [Slot(self.pick(), True), *(Slot(self.pick()) for _ in range(self.chance.randint(0, 2)))]
        self.chance.shuffle(question)
        others = [Alternative("tell", (Slot(self.pick()),)), Alternative("stop"),
                  Alternative("both", (Slot(self.pick(), True), Slot(self.pick(), True)))]
        made.alternatives = [Alternative("ask", tuple(question)), *self.chance.sample(others, self.chance.randint(0, 2))]
        return made
