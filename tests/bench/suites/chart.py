"""Draws the workloads' times as SVG: a row for each, on a logarithmic scale around the C++ peer."""

import math
from dataclasses import dataclass
from html import escape

WIDTH, LEFT, RIGHT, TOP, ROW = 760, 110, 690, 64, 22
INK, FAINT, OURS = "#24292f", "#d8dee4", "#0b62c4"
TITLES = {"glp": "glp2cpp", "go": "Go", "erlang": "Erlang", "target": "target"}


@dataclass(frozen=True)
class Row:
    name: str
    ratios: dict[str, float]
    target: float | None
    peer: str


def text(x: float, y: float, words: str, anchor: str = "start", weight: str = "normal") -> str:
    return (f'<text x="{x:.1f}" y="{y + 4:.1f}" text-anchor="{anchor}" font-weight="{weight}">'
            f'{escape(words)}</text>')


def line(x1: float, y1: float, x2: float, y2: float, colour: str, width: float = 1) -> str:
    return f'<path d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}" stroke="{colour}" stroke-width="{width}"/>'


def marker(system: str, x: float, y: float) -> str:
    """Each system has its own shape, so the chart does not depend on colour."""
    if system == "glp":
        return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="5.5" fill="{OURS}"/>'
    if system == "go":
        return f'<rect x="{x - 4:.1f}" y="{y - 4:.1f}" width="8" height="8" fill="#2a9d8f"/>'
    if system == "erlang":
        return f'<path d="M{x:.1f} {y - 5:.1f}l5 9h-10z" fill="#d9822b"/>'
    return line(x, y - 8, x, y + 8, INK, 2)


def draw(rows: list[Row]) -> str:
    values = [1.0, *(ratio for row in rows for ratio in row.ratios.values())]
    values += [row.target for row in rows if row.target]
    low, high = math.floor(math.log10(min(values))), math.ceil(math.log10(max(values)))

    def place(ratio: float) -> float:
        return LEFT + (RIGHT - LEFT) * (math.log10(ratio) - low) / max(high - low, 1)

    marks, y = [], TOP
    for peer in dict.fromkeys(row.peer for row in rows):
        marks.append(text(12, y, f"Against {peer}", weight="bold"))
        for row in (row for row in rows if row.peer == peer):
            y += ROW
            marks += [text(LEFT - 12, y, row.name, "end"),
                      text(WIDTH - 12, y, f"{row.ratios['glp']:.2g}", "end", "bold"),
                      line(place(1), y, place(row.ratios["glp"]), y, OURS, 2)]
            points = {**({"target": row.target} if row.target else {}), **dict(reversed(row.ratios.items()))}
            marks += [marker(system, place(ratio), y) for system, ratio in points.items()]
        y += ROW + 8

    frame = [text(12, 16, "Time as a multiple of the C++ peer's, on one core. Left is faster.", weight="bold")]
    for index, (system, title) in enumerate(TITLES.items()):
        frame += [marker(system, 18 + 90 * index, 38), text(30 + 90 * index, 38, title)]
    for power in range(low, high + 1):
        x = place(10.0 ** power)
        frame += [line(x, TOP + 10, x, y - 16, FAINT if power else INK), text(x, y - 6, f"{10.0 ** power:g}", "middle")]

    height = y + 10
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
        f'viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="12" fill="{INK}">',
        f'<rect width="{WIDTH}" height="{height}" fill="white"/>', *frame, *marks, "</svg>\n"])
