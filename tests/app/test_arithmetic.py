"""Every operation and comparison on awkward numbers, against a model of the language's rules.

Generated code differs by what the types say of the operands, so each is tried at several types.
"""

import decimal
import itertools
import math
import operator
import re
import unittest

from harness import Scratch

MOST = 2**63 - 1
INTEGERS = [0, 1, -1, 2, 3, -7, 63, 2**32, 2**60 - 1, 2**60, -2**60, -2**60 - 1, MOST, -MOST - 1]
REALS = [0.0, -0.0, 0.5, -0.5, 1.0, 2.5, -3.5, 1e-7, 1000.0, 1e19, -1e19, 1e300]
VALUES = {"Integer": INTEGERS, "Real": REALS, "Number": INTEGERS[::2] + REALS[::2],
          "Exp": INTEGERS[1::3] + REALS[1::3]}
PAIRS = [("Integer", "Integer"), ("Real", "Real"), ("Integer", "Real"), ("Number", "Number"), ("Exp", "Exp")]


def wrap(value):
    return (value + MOST + 1) % 2**64 - MOST - 1 if isinstance(value, int) else value


def need_integers(function):
    def checked(a, b):
        if isinstance(a, float) or isinstance(b, float):
            raise ValueError
        return function(a, b)
    return checked


def power(a, b):
    if isinstance(a, int) and isinstance(b, int) and b >= 0:
        return pow(a, b, 2**64)
    if a < 0 and b != math.floor(b):
        return math.nan
    try:
        return float(a) ** float(b)
    except (OverflowError, ZeroDivisionError):
        return math.copysign(math.inf, a if float(b) % 2 == 1 else 1)


def exp(a):
    return math.inf if a > 710 else math.exp(a)


def whole(rounding):
    return lambda a: max(-MOST - 1, min(MOST, int(decimal.Decimal(a).to_integral_value(rounding))))


BINARY = {
    "A? + B?": operator.add, "A? - B?": operator.sub, "A? * B?": operator.mul,
    "A? / B?": lambda a, b: float(a) / float(b),
    "A? // B?": need_integers(lambda a, b: abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)),
    "A? mod B?": need_integers(lambda a, b: a % abs(b)),
    "pow(A?, B?)": power,
    "(A? + 1) * B? - A?": lambda a, b: wrap(wrap(a + 1) * b) - a,
}
UNARY = {
    "abs(A?)": abs, "sqrt(A?)": math.sqrt, "exp(A?)": exp, "ln(A?)": lambda a: math.log(float(a)),
    "log(A?)": lambda a: math.log(float(a)) / math.log(10), "real(A?)": float,
    "sin(A?)": math.sin, "cos(A?)": math.cos, "tan(A?)": math.tan,
    "asin(A?)": math.asin, "acos(A?)": math.acos, "atan(A?)": math.atan,
    "integer(A?)": whole(decimal.ROUND_DOWN), "round(A?)": whole(decimal.ROUND_HALF_UP),
    "floor(A?)": whole(decimal.ROUND_FLOOR), "ceil(A?)": whole(decimal.ROUND_CEILING),
    "A? // 4": lambda a: BINARY["A? // B?"](a, 4), "A? mod -4": lambda a: BINARY["A? mod B?"](a, -4),
}
GUARDS = {
    "A? < B?": operator.lt, "A? > B?": operator.gt, "A? =< B?": operator.le, "A? >= B?": operator.ge,
    "A? =:= B?": operator.eq, "A? =\\= B?": operator.ne,
    "A? mod B? < A? + 1": lambda a, b: BINARY["A? mod B?"](a, b) < wrap(a + 1),
}


def literal(value):
    text = format(decimal.Decimal(repr(value)), "f")
    return text + ".0" if isinstance(value, float) and "." not in text else text


def shown(function, *operands):
    """The printed result, or `_?` where the operation aborts."""
    try:
        value = wrap(function(*operands))
    except (ValueError, ZeroDivisionError):
        return "_?"
    if isinstance(value, float) and not math.isfinite(value):
        return {"nan": "NaN", "inf": "Infinity", "-inf": "-Infinity"}[repr(value)]
    if isinstance(value, float) and value != 0 and not 1e-6 <= abs(value) < 1e21:
        return repr(value).replace("e-0", "e-")
    return literal(value)


def results(name, types, expressions):
    """A procedure that gives the list of the expressions' values."""
    operands = "AB"[:len(types)]
    guard = ", ".join(f"ground({operand}?)" for operand in operands) + " | " if "Exp" in types else ""
    return (f"procedure {name}({'?, '.join(types)}?, List(Number)).\n"
            f"{name}({', '.join(operands)}, [{', '.join(f'R{n}?' for n in range(len(expressions)))}]) :- {guard}"
            + ", ".join(f"R{n} := {text}" for n, text in enumerate(expressions)) + ".\n")


def verdicts(name, types):
    return (f"procedure {name}(Integer?, {types[0]}?, {types[1]}?, Integer).\n"
            + "".join(f"{name}({n}, A, B, 1) :- {text} | true.\n" for n, text in enumerate(GUARDS))
            + f"{name}(_, _, _, 0) :- otherwise | true.\n")


def program_and_cases():
    text, cases = "", []
    for index, types in enumerate(PAIRS):
        text += results(f"binary{index}", types, BINARY) + verdicts(f"holds{index}", types)
        for a, b in itertools.product(VALUES[types[0]], VALUES[types[1]]):
            operands = f"{literal(a)}, {literal(b)}"
            cases.append((f"binary{index}({operands}, R)",
                          [f"R = [{', '.join(shown(function, a, b) for function in BINARY.values())}]"]))
            cases.append((", ".join(f"holds{index}({n}, {operands}, V{n})" for n in range(len(GUARDS))),
                          [f"V{n} = {int(shown(lambda a, b: int(holds(a, b)), a, b) == '1')}"
                           for n, holds in enumerate(GUARDS.values())]))
    for name, values in VALUES.items():
        text += results(f"unary{name}", [name], UNARY)
        for a in values:
            answer = f"R = [{', '.join(shown(function, a) for function in UNARY.values())}]"
            cases.append((f"unary{name}({literal(a)}, R)", [answer]))
            cases.append((f"unary{name}(A?, R), A = {literal(a)}", [f"A = {shown(lambda a: a, a)}", answer]))
    return text, cases


class Arithmetic(Scratch):
    def check(self, schedule):
        text, cases = program_and_cases()
        self.write("numbers.glp", text)
        self.glp2cpp("numbers.glp", "--exe", "numbers", "-O0", f"--schedule={schedule}")
        output = self.call("./numbers", "-i", input="".join(f"{goal}\n" for goal, _ in cases)).stdout
        replies = re.sub(r"X\d+", "_", output).split("\n\n")[:-1]
        self.assertEqual(len(replies), len(cases))
        for (goal, answers), reply in zip(cases, replies):
            status = "→ failed" if "_?" in answers[-1] else "→ succeeds"
            self.assertEqual(reply.split("\n"), [*answers, status], goal)

    def test_fast(self):
        self.check("fast")

    def test_fifo(self):
        self.check("fifo")


if __name__ == "__main__":
    unittest.main()
