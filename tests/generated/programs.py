"""Generates a well-typed program, and goals for it whose answers no schedule can change.

heads.py says why the same clauses commit in every schedule. A procedure calls only earlier ones,
and those of its own group on something smaller, so it ends unless it is fed its own output.
"""

import re
from dataclasses import dataclass, replace
from random import Random

from bodies import Body, Value
from data_types import EXP, INTEGER, PARAMETER, Palette, Slot, Type, list_of
from heads import Heads, Pattern, Row
from procedures import Procedure, library

# Long enough to use up a slice, and the stack allowance.
LONG = 6000


@dataclass
class Program:
    seed: int
    text: str
    goals: list[str]
    long_goals: list[str]


def generate(seed: int) -> Program:
    """All its names end with the seed, so many programs can share a file."""
    return Generator(seed).program()


def conjunction(body: Body) -> str:
    body.keep_promises()
    if body.chance.random() < 0.6:
        body.chance.shuffle(body.goals)
    return ", ".join(body.goals)


def clause_text(head: str, guards: list[str], goals: str) -> str:
    if guards:
        text = f"{head} :- {', '.join(guards)} | {goals or 'true'}."
    else:
        text = f"{head} :- {goals}." if goals else f"{head}."
    return re.sub(r"\b[AV]\d[\d_]*\b", lambda name: name[0] if f"{name[0]}?" in text else "_", text)


def with_repeated_writer(clause: str) -> str:
    """Says `A? =?= B?` in the other way, by writing `A` twice in the head."""
    equality = re.search(r"(A[\d_]+)\? =\?= (A[\d_]+)\?", clause)
    if not equality:
        return clause
    return re.sub(rf"\b{equality[2]}\b", equality[1], clause.replace(equality[0], f"ground({equality[1]}?)"))


class Generator:
    def __init__(self, seed: int) -> None:
        self.seed = seed
        self.chance = Random(seed)
        self.palette = Palette(self.chance, str(seed))
        self.library = library(self.palette)
        self.own: list[Procedure] = []
        self.lines = [each.definition() for each in self.palette.defined]
        self.name_count = 0

    def program(self) -> Program:
        for _ in range(self.chance.choice([2, 2, 3])):
            self.add_group()
        goals = [self.add_main(), *(self.goal(lateness) for lateness in (0, 0, 0.15, 0.4))]
        long_goals = self.add_long_run() if self.chance.random() < 0.25 else []
        return Program(self.seed, "\n".join(self.lines) + "\n", goals, long_goals)

    def new_name(self, stem: str) -> str:
        self.name_count += 1
        return f"{stem}{self.name_count}_{self.seed}"

    # Procedures.

    def add_group(self) -> None:
        """One procedure, or two that call each other."""
        is_generic = bool(self.own) and self.chance.random() < 0.15
        structures = [each for each in self.palette.types if each.is_recursive and each is not EXP]
        driver = self.chance.choice([None, INTEGER, *self.chance.choices(structures, k=2)])
        driver = list_of(PARAMETER) if is_generic else driver
        count = 2 if driver and not is_generic and self.chance.random() < 0.12 else 1
        drivers = [driver] * (2 if driver is not INTEGER and self.chance.random() < 0.15 else 1) if driver else []
        group = [self.signature(drivers, is_generic) for _ in range(count)]
        bodies = [body for procedure in group for body in self.add_procedure(procedure, group)]
        called = [callee for body in bodies for callee in body.called]
        branches = driver is INTEGER and any(sum(callee in group for callee in body.called) > 1 for body in bodies)
        copies = any(body.copies for body in bodies)
        degree = bool(driver) + max((callee.degree for callee in called), default=0)
        is_explosive = branches or (copies and bool(driver)) or any(callee.is_explosive for callee in called)
        for procedure in group:
            done = replace(procedure, degree=degree, copies=copies, is_explosive=is_explosive)
            self.own += [done.at(items) for items in self.palette.types if items.element] if is_generic else [done]

    def signature(self, drivers: list[Type], is_generic: bool) -> Procedure:
        def pick() -> Type:
            return list_of(PARAMETER) if is_generic and self.chance.random() < 0.6 else self.palette.pick()

        inputs = [*drivers, *(pick() for _ in range(self.chance.randint(0 if drivers else 1, 2)))]
        outputs = [self.chance.choice([pick(), inputs[-1], self.palette.types[-1]]),
                   *(pick() for _ in range(self.chance.choice([0, 0, 1, 1, 2])))]
        if is_generic:
            outputs = [list_of(PARAMETER)] * len(outputs)
        elif self.chance.random() < 0.04:
            outputs = []
        arguments = [*map(Slot, inputs), *(Slot(each, True) for each in outputs)]
        order = list(range(len(arguments)))
        if self.chance.random() < 0.3:
            self.chance.shuffle(order)
        return Procedure(self.new_name("p"), [arguments[index] for index in order],
                         tuple(order.index(index) for index in range(len(drivers))), is_generic)

    def add_procedure(self, procedure: Procedure, group: list[Procedure]) -> list[Body]:
        is_gated = self.chance.random() < 0.12
        defined = self.add_gate(procedure) if is_gated else procedure
        patterns = [Pattern(slot.type, f"A{index}", slot.is_inverted) for index, slot in enumerate(procedure.arguments)]
        drivers = [patterns[index].name for index in procedure.drivers]
        heads = Heads(self.chance, patterns, drivers[0] if procedure.is_counted else None)
        self.lines += ["", defined.declaration()]
        return [self.add_clause(defined, row, group) for row in heads.rows(drivers, is_gated)]

    def add_gate(self, procedure: Procedure) -> Procedure:
        """Defines the procedure as one that waits for ground inputs, and returns the one behind it."""
        inner = replace(procedure, name=f"ground_{procedure.name}")
        slots = list(enumerate(procedure.arguments))
        head = ", ".join(f"A{index}{'?' * slot.is_inverted}" for index, slot in slots)
        passed = ", ".join(f"A{index}{'?' * (not slot.is_inverted)}" for index, slot in slots)
        guards = [f"ground(A{index}?)" for index, slot in slots if not slot.is_inverted]
        self.lines += ["", procedure.declaration(),
                       clause_text(f"{procedure.name}({head})", guards, f"{inner.name}({passed})")]
        return inner

    def add_clause(self, procedure: Procedure, row: Row, group: list[Procedure]) -> Body:
        callees = [callee for callee in [*self.own * 3, *self.library]
                   if not procedure.drivers or (callee.degree <= 1 and not callee.is_explosive)]
        body = Body(self.chance, callees, self.chance.choice([1, 2, 2, 4]), lateness=0.02)
        grounded = {name for guard in row.guards for name in guard.grounds}
        body.values = [Value(one.name, one.type, one.name in grounded) for one in row.variables()]
        body.matched = [one for pattern in row.patterns for one in pattern.structures()]
        recursions = self.smaller_drivers(procedure, row, body)
        if self.chance.random() < 0.15:
            body.consume()
        for smaller in recursions:
            callee = self.chance.choice(group)
            for value in body.call(callee, dict(zip(callee.drivers, smaller))):
                value.is_from_recursion = True
        if self.chance.random() < 0.1:
            body.consume()
        head = ", ".join(self.head_term(pattern, body) for pattern in row.patterns)
        guards = self.chance.sample([guard.text for guard in row.guards], len(row.guards))
        if self.chance.random() < 0.03 and (reader := body.reader_of(INTEGER)):
            body.goals.append(f"{self.chance.choice(['known', 'ground', 'integer'])}({reader})")
        text = clause_text(f"{procedure.name}({head})", guards, conjunction(body))
        self.lines.append(with_repeated_writer(text) if self.chance.random() < 0.3 else text)
        return body

    def smaller_drivers(self, procedure: Procedure, row: Row, body: Body) -> list[list[str]]:
        """The drivers of each recursive call: a part of each of the clause's own, not all of them whole."""
        if procedure.is_counted:
            counter = f"A{procedure.drivers[0]}"
            if not any(guard.text == f"{counter}? > 0" for guard in row.guards):
                return []
            body.goals.append(f"Less := {counter}? - 1")
            return [["Less?"]] * self.chance.choice([1, 1, 1, 1, 2])
        values = {value.name: value for value in body.values}
        drivers = [row.patterns[index] for index in procedure.drivers]
        parts = [[values[one.name] for one in driver.variables() if values[one.name].type is driver.type]
                 for driver in drivers]
        if not any(driver.key for driver in drivers):
            return []
        return [self.chance.sample([body.read(value) for value in chosen], len(chosen))
                for chosen in zip(*parts) if self.chance.random() < 0.93]

    def head_term(self, pattern: Pattern, body: Body) -> str:
        if pattern.is_inverted:
            return "_?" if self.chance.random() < 0.005 else body.term(pattern.type)
        if pattern.key:
            return pattern.key.spell([self.head_term(child, body) for child in pattern.children])
        return pattern.name

    # Goals.

    def calls(self, budget: int, lateness: float) -> Body:
        body = Body(self.chance, [*self.own * 4, *self.library], budget, lateness)
        body.call(self.chance.choice([each for each in self.own if not each.is_generic]), {}, depth=4)
        return body

    def goal(self, lateness: float) -> str:
        """A goal without lateness is one call, so that no answer holds on to the cells of its inputs."""
        body = self.calls(2 if lateness else 0, lateness)
        while body.budget > 0:
            body.consume(depth=3)
        return conjunction(body)

    def add_main(self) -> str:
        body = self.calls(2, self.chance.choice([0, 0.1]))
        for _ in range(self.chance.randint(1, 2)):
            body.consume(depth=3)
        return self.add_entry(body)

    def add_entry(self, body: Body) -> str:
        """Defines a procedure that gives out all that the body's goals leave unread."""
        goals = conjunction(body)
        results = [value for value in body.values if value.reads == 0]
        entry = Procedure(self.new_name("main"), [Slot(value.type, True) for value in results])
        head = f"{entry.name}({', '.join(map(body.read, results))})"
        self.lines += ["", entry.declaration(), clause_text(head, [], goals)]
        return f"{entry.name}({', '.join(value.name for value in results)})"

    def add_long_run(self) -> list[str]:
        """Drives a procedure of linear cost for long enough to be interrupted."""
        linear = [each for each in self.own if each.degree == 1 and len(each.drivers) == 1
                  and not each.is_explosive and not each.is_generic
                  and (each.is_counted or each.arguments[each.drivers[0]].type.element)]
        if not linear:
            return []
        callee = self.chance.choice(linear)
        items = callee.arguments[callee.drivers[0]].type
        body = Body(self.chance, self.library[:1], 0, 0)
        if items.element:
            body.goals.append(f"{self.add_source(items, items.element)}({LONG}, Items)")
        body.call(callee, {callee.drivers[0]: "Items?" if items.element else str(LONG)})
        return [self.add_entry(body)]

    def add_source(self, items: Type, element: Type) -> str:
        source = Procedure(self.new_name("source"), [Slot(INTEGER), Slot(items, True)])
        body = Body(self.chance, self.library[:1], 1, 0)
        body.values.append(Value("A0", INTEGER))
        head = f"{source.name}(A0, [{body.term(element)}|Rest?])"
        body.goals += ["Less := A0? - 1", f"{source.name}(Less?, Rest)"]
        self.lines += ["", source.declaration(), f"{source.name}(0, []).",
                       clause_text(head, ["A0? > 0"], conjunction(body))]
        return source.name
