"""Builds the terms and goals of one clause, by matching values that exist to places that need one.

Each variable gets its writer when it is made and at most one reader, unless its type or a guard
allows more. So a clause is well typed and obeys SRSW by construction.
"""

from dataclasses import dataclass
from random import Random

from arithmetic import Arithmetic
from data_types import EXP, INTEGER, NUMERIC, PARAMETER, Alternative, Type, literal
from heads import Pattern
from procedures import Procedure


@dataclass
class Value:
    name: str
    type: Type
    is_shared: bool = False
    is_from_recursion: bool = False
    reads: int = 0

    @property
    def is_readable(self) -> bool:
        return self.reads == 0 or self.type.is_constant or self.is_shared


class Body:
    """`budget` bounds the goals, and `lateness` is how often a term arrives only when all is idle."""

    def __init__(self, chance: Random, callees: list[Procedure], budget: int, lateness: float) -> None:
        self.chance = chance
        self.callees = callees
        self.budget = budget
        self.lateness = lateness
        self.values: list[Value] = []
        self.matched: list[Pattern] = []
        self.goals: list[str] = []
        self.called: list[Procedure] = []
        self.promises: list[Value] = []
        self.variable_count = 0

    @property
    def copies(self) -> bool:
        return (any(value.reads > 1 and not value.type.is_constant for value in self.values)
                or any(callee.copies for callee in self.called))

    def new_name(self) -> str:
        self.variable_count += 1
        return f"V{self.variable_count}"

    def new_value(self, of: Type) -> Value:
        self.values.append(Value(self.new_name(), of))
        return self.values[-1]

    def read(self, value: Value) -> str:
        value.reads += 1
        return f"{value.name}?"

    def find(self, wanted: Type) -> Value | None:
        """Prefers what nothing reads yet, and of that the latest, so that little is thrown away."""
        fitting = [value for value in self.values if value.is_readable and value.type.fits(wanted)]
        unread = [value for value in fitting if value.reads == 0]
        if unread and self.chance.random() < 0.85:
            return self.chance.choice([unread[-1], self.chance.choice(unread)])
        return self.chance.choice(fitting) if fitting else None

    def reader_of(self, wanted: Type) -> str | None:
        value = self.find(wanted)
        return self.read(value) if value else None

    # Terms.

    def term(self, wanted: Type, depth: int = 2) -> str:
        whole = [one for one in self.matched if one.type is wanted and self.can_spell(one)]
        if whole and self.chance.random() < 0.5:
            return self.spell(self.chance.choice(whole))
        value = self.find(wanted)
        if value and (wanted is PARAMETER or self.chance.random() < self.eagerness(value, depth)):
            return self.read(value)
        if self.chance.random() < self.lateness:
            name = self.new_name()
            self.goals.append(f"late({self.construct(wanted, depth)}, {name})")
            return f"{name}?"
        if self.budget > 0 and self.chance.random() < (0.7 if wanted in NUMERIC else 0.3):
            return self.result(wanted, depth)
        return self.construct(wanted, depth)

    def can_spell(self, pattern: Pattern) -> bool:
        if pattern.key:
            return all(map(self.can_spell, pattern.children))
        return any(value.name == pattern.name and value.is_readable for value in self.values)

    def spell(self, pattern: Pattern) -> str:
        """A part of the head over again, which is how a clause passes it on."""
        if pattern.key:
            return pattern.key.spell([self.spell(child) for child in pattern.children])
        return self.read(next(value for value in self.values if value.name == pattern.name))

    def eagerness(self, value: Value, depth: int) -> float:
        """The result of a recursive call should often end up under a constructor, or in arithmetic."""
        if depth == 2 and value.is_from_recursion:
            return 0.45
        return 0.5 if value.type in NUMERIC else 0.9 if depth < 2 else 0.7

    def construct(self, wanted: Type, depth: int) -> str:
        choices = wanted.alternatives
        if not choices or (wanted.members and (depth <= 0 or self.chance.random() < 0.3)):
            return literal(self.chance, wanted)
        if wanted.element is PARAMETER and not self.find(PARAMETER):
            return "[]"
        if wanted.is_recursive and wanted is not EXP:
            choices = choices[:1] if depth <= 0 or self.chance.random() < 0.1 else choices[1:]
        return self.structure(self.chance.choice(choices), depth)

    def structure(self, alternative: Alternative, depth: int) -> str:
        parts = [None if slot.is_inverted else self.term(slot.type, depth - 1) for slot in alternative.fields]
        return alternative.spell([part or self.new_value(slot.type).name
                                  for part, slot in zip(parts, alternative.fields)])

    def fresh_term(self, wanted: Type, depth: int) -> str:
        """A term of bounded size, which holds nothing that the clause has been given or computes."""
        outer = self.values, self.budget
        self.values, self.budget = [], 0
        made = self.term(wanted, depth)
        self.values, self.budget = outer[0] + self.values, outer[1]
        return made

    # Goals.

    def result(self, wanted: Type, depth: int) -> str:
        """The reader of a new goal's output."""
        self.budget -= 1
        value = Value(self.new_name(), wanted, reads=1)
        if self.chance.random() < 0.08:
            self.promises.append(value)
        elif self.produce(value, depth):
            self.values.append(value)
        return f"{value.name}?"

    def produce(self, value: Value, depth: int) -> bool:
        """Adds a goal that assigns the value. True if that settles its type, as inference would not."""
        makers = [callee for callee in self.callees if value.type in callee.types(of_outputs=True)]
        rests = [one for one in self.values if one.is_from_recursion and one.type is value.type and not one.reads]
        if value.type in NUMERIC and rests and self.chance.random() < 0.7:
            rest, arithmetic = self.read(rests[-1]), Arithmetic(self.chance, self.reader_of)
            self.goals.append(f"{value.name} := {arithmetic.combine(rest, arithmetic.operand(value.type, 2))}")
            return True
        if value.type in NUMERIC and self.chance.random() < 0.75:
            expression = Arithmetic(self.chance, self.reader_of).expression(
                value.type, self.chance.choice([0, 1, 1, 1, 1, 2, 2, 3, 7]))
            self.goals.append(f"{value.name} := {expression}")
            return True
        if makers and self.chance.random() < 0.8:
            callee = self.chance.choice(makers)
            at = self.chance.choice([index for index, slot in enumerate(callee.arguments)
                                     if slot.is_inverted and slot.type is value.type])
            self.call(callee, {at: value.name})
            return not callee.is_generic
        self.goals.append(f"{value.name} = {self.term(value.type, depth)}")
        return False

    def keep_promises(self) -> None:
        """Their readers are already in use, so goals may now feed each other in a cycle."""
        while self.promises:
            self.produce(self.promises.pop(), 1)

    def call(self, callee: Procedure, given: dict[int, str], depth: int = 2) -> list[Value]:
        """`given` holds the arguments that are settled. Returns the other outputs."""
        self.called.append(callee)
        arguments = dict(given)
        for index, slot in enumerate(callee.arguments):
            if index not in arguments and not slot.is_inverted:
                arguments[index] = (self.driver(callee, slot.type, depth) if index in callee.drivers
                                    else self.term(slot.type, depth))
        first_output = len(self.values)
        for index, slot in enumerate(callee.arguments):
            if index not in arguments:
                arguments[index] = self.output(slot.type, callee)
        self.goals.append(f"{callee.name}({', '.join(text for _, text in sorted(arguments.items()))})")
        return self.values[first_output:]

    def driver(self, callee: Procedure, wanted: Type, depth: int) -> str:
        if not callee.is_counted:
            return self.fresh_term(wanted, min(depth, 3)) if callee.is_explosive else self.term(wanted, depth)
        if self.chance.random() < 0.7:
            return str(self.chance.randint(0, 5))
        name = self.new_name()
        self.goals.append(f"{name} := {self.reader_of(INTEGER) or 4} mod 5")
        return f"{name}?"

    def output(self, of: Type, callee: Procedure) -> str:
        """Now and then a term, which takes part in the choice of the callee's clause."""
        if callee.is_generic or of is EXP or self.chance.random() > 0.02:
            return self.new_value(of).name
        if not of.alternatives:
            return literal(self.chance, of)
        chosen = self.chance.choice(of.alternatives)
        if any(slot.is_inverted for slot in chosen.fields):
            return self.new_value(of).name
        return chosen.spell([self.new_value(slot.type).name for slot in chosen.fields])

    def consume(self, depth: int = 2) -> None:
        """Calls a procedure, preferably one that takes a structure which nothing reads yet."""
        plain = [callee for callee in self.callees if not callee.is_generic]
        unread = [value.type for value in self.values if value.reads == 0 and not value.type.is_constant]
        takers = [callee for callee in plain if set(unread) & set(callee.types(of_outputs=False))]
        self.budget -= 1
        self.call(self.chance.choice(takers or plain), {}, depth)
