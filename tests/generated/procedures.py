"""What a caller knows of a procedure, and those of the prelude and the root module."""

from dataclasses import dataclass, replace

from data_types import (INTEGER, PARAMETER, STRING, Palette, Slot, Type, channel_of, difference_list_of,
                        list_of)


@dataclass
class Procedure:
    name: str
    # An inverted argument is an output.
    arguments: list[Slot]
    # The arguments that shrink in each recursive call: a counter, or one or two structures.
    drivers: tuple[int, ...] = ()
    # Its parameter is inferred from where its output goes, so that must have a known type.
    is_generic: bool = False

    # Its cost is a polynomial of this degree in the size of its inputs.
    degree: int = 0
    # It can make a term several times larger, so a loop that calls it is explosive.
    copies: bool = False
    # Its cost may be exponential, so it gets small drivers and no loop calls it.
    is_explosive: bool = False

    @property
    def is_counted(self) -> bool:
        return bool(self.drivers) and self.arguments[self.drivers[0]].type is INTEGER

    def types(self, of_outputs: bool) -> list[Type]:
        return [slot.type for slot in self.arguments if slot.is_inverted == of_outputs]

    def declaration(self) -> str:
        arguments = ", ".join(slot.type.name + "?" * (not slot.is_inverted) for slot in self.arguments)
        return f"procedure{'(X)' * self.is_generic} {self.name}({arguments})."

    def at(self, items: Type) -> "Procedure":
        """The instance for one type of list."""
        return replace(self, arguments=[replace(slot, type=items) if slot.type is list_of(PARAMETER) else slot
                                        for slot in self.arguments])


def known(name: str, inputs: list[Type], outputs: list[Type], degree: int = 0, is_generic: bool = True) -> Procedure:
    return Procedure(name, [*map(Slot, inputs), *(Slot(each, True) for each in outputs)],
                     degree=degree, is_generic=is_generic)


def library(palette: Palette) -> list[Procedure]:
    numbers = list_of(INTEGER)
    found = [known("late_integer", [INTEGER], [INTEGER], is_generic=False)]
    if palette.chance.random() < 0.1:
        found.append(known("random", [INTEGER, INTEGER], [INTEGER, INTEGER], is_generic=False))
    if numbers in palette.types:
        name = palette.chance.choice(["merged_sum", "mwm_sum"])
        found.append(known(name, [numbers, numbers], [INTEGER], 1, is_generic=False))
    if STRING in palette.types:
        shown = palette.chance.choice([each for each in palette.types if not each.is_hollow])
        for name, given in (("string_concat", list_of(STRING)), ("term_to_string", shown)):
            found.append(replace(known(name, [given], [STRING], 1, is_generic=False), copies=True))
    for items in palette.types:
        if element := items.element:
            found += [known("append", [items, items], [items], 1), known("drip", [items], [items], 1)]
            difference, channel = difference_list_of(element), channel_of(element)
            if difference in palette.types:
                found += [known("dl_append", [difference, difference], [difference]),
                          known("dl_to_list", [difference], [items])]
            if channel in palette.types:
                found += [known("new_channel", [], [channel, channel]), known("send", [element, channel], [channel])]
    return found
