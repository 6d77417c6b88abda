"""Draws the schematic figures of the method page: python docs/pictures/draw.py"""

from collections.abc import Callable, Sequence
from html import escape
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

INK, GREY, BLUE, RED = "#1c2733", "#8a96a3", "#0b62a4", "#c8400a"
PLATE, SHADED, USED, PALE = "#eef2f6", "#d3dde7", "#fbe3b0", "#d9eaf7"
LINE_AA = "9 3 2 3"
Points = Sequence[ArrayLike]


class Drawing:
    """An SVG. Points are in the current view's coordinates; offsets of text are in pixels."""

    def __init__(self, height: int = 340) -> None:
        self.height = height
        self.parts: list[str] = []
        self.view(0, 0, (1, 0), (0, 1))

    def view(self, x: float, y: float, *axes: tuple[float, float]) -> None:
        """Puts the origin at this pixel, and gives each axis its step in pixels."""
        self.origin, self.axes = np.array([x, y], float), np.array(axes, float)

    def at(self, point: ArrayLike) -> np.ndarray:
        return self.origin + np.asarray(point, float) @ self.axes

    def _path(self, pixels: Points, style: str, tag: str = "polyline") -> None:
        points = " ".join(f"{x:.1f},{y:.1f}" for x, y in np.asarray(pixels))
        self.parts.append(f'<{tag} points="{points}" {style}/>')

    def line(self, points: Points, colour: str = INK, width: float = 1, dashes: str = "none") -> None:
        style = f'fill="none" stroke="{colour}" stroke-width="{width}" stroke-dasharray="{dashes}"'
        self._path(self.at(points), style)

    def face(self, points: Points, fill: str = PLATE, edge: str = GREY) -> None:
        self._path(self.at(points), f'fill="{fill}" stroke="{edge}"', "polygon")

    def weld(self, *points: ArrayLike) -> None:
        self.line(points, INK, 3.5)

    def arrow(self, start: ArrayLike, end: ArrayLike, colour: str = BLUE, width: float = 1.5) -> None:
        tail, tip = self.at(start), self.at(end)
        along = (tip - tail) / np.linalg.norm(tip - tail)
        base, across = tip - 8 * along, 3 * np.array([-along[1], along[0]])
        self._path([tail, base], f'stroke="{colour}" stroke-width="{width}"')
        self._path([tip, base + across, base - across], f'fill="{colour}"', "polygon")

    def span(self, start: ArrayLike, end: ArrayLike, text: str, dx: float = 0, dy: float = -6) -> None:
        middle = np.mean([start, end], axis=0)
        self.arrow(middle, start, INK, 0.8)
        self.arrow(middle, end, INK, 0.8)
        self.text(middle, text, dx, dy)

    def mark(self, kind: str, *points: ArrayLike) -> None:
        for x, y in self.at(points):
            if kind == "hot":
                corners = [(x - 7, y), (x, y - 7), (x + 7, y), (x, y + 7)]
                self._path(corners, f'fill="{RED}" stroke="white"', "polygon")
            elif kind == "value":
                corners = [(x - 4, y - 4), (x + 4, y - 4), (x + 4, y + 4), (x - 4, y + 4)]
                self._path(corners, f'fill="white" stroke="{INK}"', "polygon")
            else:
                radius, fill, edge = {"point": (4.5, BLUE, "white"), "step": (4, "white", BLUE)}[kind]
                self.parts.append(
                    f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius}" fill="{fill}" stroke="{edge}"/>'
                )

    def text(
        self,
        point: ArrayLike,
        text: str,
        dx: float = 0,
        dy: float = 4,
        colour: str = INK,
        anchor: str = "middle",
    ) -> None:
        x, y = self.at(point) + np.array([dx, dy])
        for k, line in enumerate(text.split("\n")):
            place = f'x="{x:.1f}" y="{y + 17 * k:.1f}" text-anchor="{anchor}"'
            self.parts.append(f'<text {place} fill="{colour}">{escape(line)}</text>')

    def callout(self, point: ArrayLike, text: str, dx: float, dy: float, colour: str = INK) -> None:
        self._path(
            [self.at(point), self.at(point) + np.array([dx, dy])], f'stroke="{colour}" stroke-width="0.8"'
        )
        self.text(point, text, dx + 4 * np.sign(dx), dy + 4, colour, "start" if dx > 0 else "end")

    def line_aa(self, start: ArrayLike, end: ArrayLike, dx: float = 18, dy: float = 4) -> None:
        self.line([start, end], BLUE, 1.5, LINE_AA)
        self.text(end, "A-A", dx, dy, BLUE)

    def grid(self, xs: Sequence[float], ys: Sequence[float], fill: str = PLATE) -> None:
        for x0, x1 in pairwise(xs):
            for y0, y1 in pairwise(ys):
                self.face([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], fill)

    def chart(self, x: float, y: float, step: float, length: float, ticks: dict[float, str]) -> None:
        """Stress, from 0 to 1, against distance along A-A."""
        self.view(x, y, (step, 0), (0, -190))
        self.arrow((0, 0), (length, 0), INK, 1)
        self.arrow((0, 0), (0, 1.08), INK, 1)
        self.text((length, 0), "x", 8)
        self.text((0, 1.08), "σ", -10)
        for at, label in ticks.items():
            self.line([(at, 0), (at, -0.025)])
            self.text((at, 0), label, 0, 19)

    def titles(self, left: str, right: str = "") -> None:
        for x, title in ((20, left), (430, right)):
            self.parts.append(f'<text x="{x}" y="26" font-weight="bold" fill="{INK}">{escape(title)}</text>')

    def key(self, **entries: str) -> None:
        self.view(26, self.height - 18, (1, 0), (0, 1))
        x = 0.0
        for kind, text in entries.items():
            self.mark(kind, (x, 0))
            self.text((x, 0), text, 12, anchor="start")
            x += 44 + 6.8 * len(text)  # room for a wide font in place of Arial

    def svg(self, title: str) -> str:
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 800 {self.height}" width="800" '
            'font-family="Arial, Helvetica, sans-serif" font-size="13" stroke-linejoin="round">\n'
            f'<title>{escape(title)}</title>\n<rect width="800" height="{self.height}" fill="white"/>\n'
            + "\n".join(self.parts)
            + "\n</svg>\n"
        )


def arc(centre: ArrayLike, radius: float, start: float, end: float) -> list[np.ndarray]:
    angles = np.radians(np.linspace(start, end, 25))
    return list(np.asarray(centre) + radius * np.column_stack([np.cos(angles), np.sin(angles)]))


def extrapolation(d: Drawing, near: float, far: float) -> None:
    """From the stresses at 0.5 t and 1.5 t to the intersection."""
    top = 1.5 * near - 0.5 * far
    for x, stress in ((0.5, near), (1.5, far)):
        d.line([(x, 0), (x, stress)], GREY, 0.8, "2 3")
    d.line([(0, top), (1.5, far)], RED, 1.3, "5 3")
    d.mark("point", (0.5, near), (1.5, far))
    d.mark("hot", (0, top))
    d.text((0, top), "1.5 σ(0.5 t) − 0.5 σ(1.5 t)", 22, -12, RED, "start")


def axes(d: Drawing) -> None:
    """Hot spot axes, faces, sides and sectors"""
    d.titles("Axes, faces and sides", "Sectors, seen from outside the face")
    d.view(135, 195, (52, 9), (26, -25), (0, -52))
    d.face([(-1, -2, 0), (3.6, -2, 0), (3.6, -2, -0.18), (-1, -2, -0.18)], SHADED)
    d.face([(3.6, -2, 0), (3.6, 2, 0), (3.6, 2, -0.18), (3.6, -2, -0.18)], SHADED)
    d.face([(-1, -2, 0), (3.6, -2, 0), (3.6, 2, 0), (-1, 2, 0)])
    d.face([(0, -2, 0), (0, 2, 0), (0, 2, 1.5), (0, -2, 1.5)], SHADED)
    d.weld((0, -2, 0), (0, 2, 0))
    d.line_aa((0, 0, 0), (4, 0, 0))
    for end, name, dx, dy in (
        ((1.4, 0, 0), "x", 0, -8),
        ((0, 1.4, 0), "y", -8, -6),
        ((0, 0, 1.3), "z", -10, 8),
    ):
        d.arrow((0, 0, 0), end, RED, 2)
        d.text(end, name, dx, dy, RED)
    d.mark("hot", (0, 0, 0))
    d.text((2.3, 1, 0), "side L")
    d.text((2.3, -1, 0), "side R")
    d.callout((0, -1.5, 0), "weld line", -22, 62)
    d.callout((2.6, 1.7, 0), "face read", 18, -42)
    d.callout((3.6, -1.2, -0.18), "far face", 30, 18)
    d.view(540, 175, (1, 0), (0, -1))
    for start, fill in ((-45, USED), (45, PALE), (135, USED), (225, PALE)):
        d.face([(0, 0), *arc((0, 0), 105, start, start + 90)], fill, "white")
    d.weld((0, -120), (0, 120))
    d.line_aa((0, 0), (150, 0))
    for angle, size, name in ((22, 128, "Δσ 1"), (112, 78, "Δσ 2")):
        end = arc((0, 0), size, angle, angle)[0]
        d.arrow((0, 0), end, RED, 2)
        d.arrow((0, 0), -0.6 * end, RED, 2)
        d.text(end * (1 + 16 / size), name, 0, 6, RED)
    d.line(arc((0, 0), 70, 0, 22))
    d.text((80, 14), "θ")
    d.mark("hot", (0, 0))
    d.callout((80, -40), "sector 1: within\n45° of A-A", 50, 22)
    d.callout((40, 80), "sector 2", 50, -28)
    d.key(hot="hot spot, at a node of the intersection; z is the outward normal of the face, and y = z × x")


def kinds(d: Drawing) -> None:
    """Where each kind of hot spot sits"""

    def spot(at: ArrayLike, toward: ArrayLike, name: str, dx: float, dy: float) -> None:
        d.arrow(at, np.add(at, toward), BLUE, 2)
        d.callout(at, name, dx, dy)
        d.mark("hot", at)

    d.titles("A bracket", "A hopper knuckle")
    d.view(66, 226, (48, 0), (20, -22), (0, -48))
    d.face([(0, -2, 0), (6, -2, 0), (6, 2, 0), (0, 2, 0)])
    d.face([(0, 0, 0), (0, 2, 0), (0, 2, 2.7), (0, 0, 2.7)], PALE)
    d.weld((0, 0, 0), (0, 2, 0))
    curve = [(x, 0, z) for x, z in arc((4, 4.3), 3.6, 212, 270)]
    d.face([(0, 0, 0), (0, 0, 2.4), *curve, (4, 0, 0)], SHADED, INK)
    d.face([(0, -2, 0), (0, 0, 0), (0, 0, 2.7), (0, -2, 2.7)], PALE)
    d.weld((0, -2, 0), (0, 0, 0), (4, 0, 0))
    d.weld((0, 0, 0), (0, 0, 2.4))
    spot((1.9, 0, 0), (0, -1.3, 0), "weld-line", 22, 62)
    spot(curve[9], 4 * (np.array(curve[10]) - curve[9]), "free-edge", 36, -52)
    d.arrow((4, 0, 0), (4, 0, 0.7), BLUE, 2)
    d.callout((4, 0, 0.35), "plate-edge-toe", 44, -62)
    spot((4, 0, 0), (1, 0, 0), "weld-end", 30, 62)
    d.view(590, 190, (46, 0), (-16, -24), (0, -46))
    d.face([(-2.6, 0, 0), (0, 0, 0), (2.1, 0, 2.1), (3.6, 0, 2.1), (3.6, 0, -1.9), (-2.6, 0, -1.9)], SHADED)
    d.face([(-2.6, 0, 0), (0, 0, 0), (0, 2, 0), (-2.6, 2, 0)])
    d.face([(0, 0, 0), (2.1, 0, 2.1), (2.1, 2, 2.1), (0, 2, 0)])
    d.weld((-2.6, 0, 0), (0, 0, 0), (2.1, 0, 2.1))
    d.weld((0, 2, 0), (0, 0, 0), (0, 0, -1.9))
    for end in ((-1.3, 0.22, 0), (0.95, 0.22, 0.95)):
        d.arrow((0, 0.22, 0), end, BLUE, 2)
    for end in ((1.15, 0, -0.48), (-0.85, 0, -0.85)):
        d.arrow((0, 0, 0), end, BLUE, 2)
    d.callout((-0.7, 0.22, 0), "cruciform-flange", -8, -92)
    d.callout((0.6, 0.22, 0.6), "", -67, -64)
    d.callout((0.7, 0, -0.29), "cruciform-web", 28, 34)
    d.mark("hot", (0, 0, 0))
    d.text((-1.8, 0, -1.5), "web")
    d.text((0.5, 0, -1.9), "Where the plate is bent, not welded: bent-knuckle", 0, 20)
    d.key(hot="hot spot; each arrow is its line A-A. Heavy lines are welds")


def four_node(d: Drawing) -> None:
    """Read-out on 4-node shells"""
    d.titles("1. Across to A-A, in each row; side R likewise", "2. Along A-A")
    d.view(90, 176, (62, 0), (0, -62))
    d.grid(range(4), [-1.5, -1, 0])
    d.grid(range(4), range(3), USED)
    d.weld((0, -1.5), (0, 2))
    d.line_aa((0, 0), (3.5, 0))
    for x in (0.5, 1.5, 2.5):
        d.arrow((x, 1.5), (x, 0.08), BLUE, 1)
        d.mark("value", (x, 0.5), (x, 1.5))
        d.mark("step", (x, 0))
    for y, name, x in ((0.5, "1", -0.3), (1.5, "2", -0.8)):
        d.text((0.5, y), f"σ{name}", 17)
        d.line([(x - 0.1, y), (0.4, y)], GREY, 0.8, "2 3")
        d.span((x, 0), (x, y), f"y{name}", -12, 4)
    d.line([(-0.9, 0), (0, 0)], GREY, 0.8, "2 3")
    d.mark("hot", (0, 0))
    d.text((3, 1), "side L", 26)
    d.text((3, -0.8), "side R", 26)
    d.text((1.5, -1.5), "σ(A-A) = (y2 σ1 − y1 σ2) / (y2 − y1)", 0, 18)
    d.chart(460, 270, 72, 4.2, {0.5: "0.5 t", 1.5: "1.5 t"})
    rows = np.array([(0.7, 0.72), (2.1, 0.42), (3.5, 0.33)])
    parabola, x = np.polynomial.Polynomial.fit(*rows.T, 2), np.linspace(0.5, 3.5, 30)
    d.line(list(zip(x, parabola(x), strict=True)), BLUE, 1.3)
    d.mark("step", *rows)
    extrapolation(d, parabola(0.5), parabola(1.5))
    d.text(
        (1.9, 0.72),
        "a parabola through three rows;\nstraight lines between rows\nif elements are t or smaller",
        anchor="start",
    )
    d.key(value="element centre", step="stress on A-A", point="read-out point", hot="hot spot")


def eight_node(d: Drawing) -> None:
    """Read-out on 8-node shells"""
    d.titles("The elements beside A-A, one side at a time", "Linear along each element's edge")
    d.view(70, 170, (56, 0), (0, -56))
    d.grid([0, 2, 4], [-2, 0, 2])
    d.grid([0, 2], [0, 2], USED)
    d.weld((0, -2), (0, 2))
    d.line_aa((0, 0), (4.5, 0))
    nodes = [(x, y) for x in range(5) for y in range(-2, 3) if not (x % 2 and y % 2)]
    for node in nodes:
        d.face(arc(node, 0.035, 0, 360)[::3], GREY)
    d.mark("value", (0.16, 0.16), (1.84, 0.16))
    d.mark("point", (0.5, 0), (1.5, 0))
    d.mark("hot", (0, 0))
    d.text((1, 1.1), "side L")
    d.text((1, -1), "side R")
    d.span((4.25, 0.1), (4.25, 2), "2 t", 14, 4)
    d.chart(460, 270, 120, 2.5, {0.5: "0.5 t", 1: "mid-side", 1.5: "1.5 t"})
    d.line([(0, 0.85), (2, 0.37)], BLUE, 1.3)
    d.mark("value", (2, 0.37))
    d.mark("step", (1, 0.61))
    extrapolation(d, 0.73, 0.49)
    d.key(
        value="corner value, unaveraged", step="mean of two corners", point="read-out point", hot="hot spot"
    )


def lagrange(d: Drawing) -> None:
    """The lagrange method"""
    d.titles("Four centres of the column beside A-A", "A cubic through them")
    d.view(60, 190, (62, 0), (0, -62))
    d.grid(range(5), range(-1, 3))
    d.grid(range(5), [0, 1], USED)
    d.weld((0, -1), (0, 2))
    d.line_aa((0, 0), (4.4, 0))
    for k in range(4):
        d.mark("value", (k + 0.5, 0.5))
        d.text((k + 0.5, 0.5), f"σ{k + 1}", 0, -10)
    d.mark("hot", (0, 0))
    d.text((2, -1), "No extrapolation across to the line", 0, 22)
    d.chart(460, 270, 66, 4.7, {0.5: "0.5 t", 1.5: "1.5 t"})
    centres = np.array([(0.6, 0.76), (1.8, 0.47), (3.0, 0.36), (4.2, 0.32)])
    cubic, x = np.polynomial.Polynomial.fit(*centres.T, 3), np.linspace(0.5, 4.2, 30)
    d.line(list(zip(x, cubic(x), strict=True)), BLUE, 1.3)
    d.mark("value", *centres)
    for k, centre in enumerate(centres):
        d.text(centre, f"σ{k + 1}", 14, -7)
    extrapolation(d, cubic(0.5), cubic(1.5))
    d.key(value="element centre", point="read-out point", hot="hot spot")


def irregular(d: Drawing) -> None:
    """Read-out on an irregular mesh"""
    d.titles("No element edge follows A-A: the plate's own stresses are fitted")
    d.view(150, 205, (52, 0), (0, -52))
    nodes = np.stack(np.meshgrid(np.arange(-2.0, 6), np.arange(-2.0, 4), indexing="ij"), axis=2)
    shift = 0.16 * np.sin(nodes @ [[2.1, 3.9], [4.3, 1.7]]) + 0.4 * (nodes[..., :1] > 0) * [0, 1]
    shift[2], shift[:, [0, -1], 1], shift[[0, -1], :, 0] = 0, 0, 0
    nodes = (nodes + shift) * [1, 0.9]
    used = []
    for i, j in np.ndindex(7, 5):
        a, b, c, e = nodes[i, j], nodes[i + 1, j], nodes[i + 1, j + 1], nodes[i, j + 1]
        for corners in ([a, b, c], [a, c, e]) if (i, j) in ((2, 2), (4, 3), (3, 0)) else ([a, b, c, e],):
            x, y = np.mean(corners, axis=0)
            counts = x > 0 and y > -0.25 and np.hypot(x - 0.5, y) < 2.3
            d.face(corners, USED if counts else PLATE if x > 0 else SHADED)
            used += [(x, y)] * bool(counts)
    d.line(arc((0.5, 0), 2.3, -6, 102), BLUE, 1, "4 3")
    d.weld((0, -1.8), (0, 2.7))
    d.line_aa((0, 0), (5.3, 0))
    d.mark("value", *used)
    d.mark("point", (0.5, 0))
    d.mark("hot", (0, 0))
    d.text((-1, 0.45), "never used")
    notes = (
        "For each read-out point and side, a weighted\nleast-squares fit to the centres near it.\n\n"
        "The nearest centres weigh most. Those beyond\nthe dashed rim, or beyond a weld, do not count.\n\n"
        "The fit is exact for a linear field, and the\nhot spot carries a warning."
    )
    d.text((6.2, 2.3), notes, anchor="start")
    d.key(value="element centre, for side L", point="read-out point", hot="hot spot")


def flange(d: Drawing) -> None:
    """Read-out in the flange of a cruciform joint"""
    d.titles("Section along A-A", "The flange, from above")
    d.view(150, 188, (36, 0), (0, -36))
    d.face([(-3.2, -0.5), (5.5, -0.5), (5.5, -2.5), (-3.2, -2.5)], PLATE, "none")
    d.face([(0.5, 0.5), (1.4, 0.5), (0.5, 1.4)], GREY)
    d.face([(-0.5, -2.5), (0.5, -2.5), (0.5, 3.6), (-0.5, 3.6)], SHADED, INK)
    d.face([(-3.2, -0.5), (5.5, -0.5), (5.5, 0.5), (-3.2, 0.5)], SHADED, INK)
    d.line([(0, -2.5), (0, 3.6)], INK, 0.8, "4 3")
    d.line([(-3.2, 0), (5.5, 0)], INK, 0.8, "4 3")
    d.line([(1.4, 0.5), (1.4, 2.9)], GREY, 0.8)
    d.span((0, 2.7), (1.4, 2.7), "x_shift = t/2 + x_wt", 96, 4)
    d.span((0.5, 1.9), (1.4, 1.9), "x_wt = min(weld leg, t)", 98, 4)
    d.span((5.8, -0.5), (5.8, 0.5), "t", 9, 4)
    d.mark("point", (1.4, 0.5))
    d.mark("hot", (0, 0))
    d.text((3, -1.5), "web")
    d.text((1.2, -2.5), "1.12 β (membrane + 0.6 bending)", 0, 16)
    d.view(480, 170, (66, 0), (0, -66))
    d.grid(range(4), [-1.6, -1, 0, 1, 1.6])
    d.grid(range(3), [-1, 0, 1], USED)
    d.weld((0, -1.6), (0, 1.6))
    d.line_aa((0, 0), (3.4, 0), 20)
    d.text((3, 0), "over the web", 8, 21, anchor="start")
    for y, side in ((0.5, "L"), (-0.5, "R")):
        d.line([(0.5, y), (1.5, y)], BLUE, 1.3)
        d.mark("value", (0.5, y), (1.5, y))
        d.mark("point", (1.15, y))
        d.text((2.5, y), f"side {side}")
    d.line([(1.15, -0.5), (1.15, -1.85)], GREY, 0.8)
    d.span((0, -1.78), (1.15, -1.78), "x_shift", 0, 17)
    d.mark("hot", (0, 0))
    d.key(value="element centre", point="read-out point; the two sides are averaged", hot="hot spot")


def web(d: Drawing) -> None:
    """Read-out in the web of a cruciform joint"""
    d.titles("One corner of the web")
    d.view(110, 255, (68, 0), (0, -68))
    d.grid(range(4), range(4))
    d.grid(range(3), range(3), USED)
    d.weld((0, 3), (0, 0), (3, 0))
    d.line_aa((0, 0), (3.1, 3.1))
    d.face([(0.5, 0.5), (1.5, 0.5), (1.5, 1.5), (0.5, 1.5)], "none", BLUE)
    shift = 1.15
    d.line([(shift, -0.3), (shift, shift), (-0.3, shift)], INK, 0.8, "2 3")
    d.span((0, -0.22), (shift, -0.22), "x_shift", 0, 17)
    d.span((-0.22, 0), (-0.22, shift), "x_shift", -26, 4)
    d.mark("value", (0.5, 0.5), (1.5, 0.5), (1.5, 1.5), (0.5, 1.5))
    d.mark("point", (shift, shift))
    d.mark("hot", (0, 0))
    notes = (
        "The point lies on the corner's bisector, at\nx_shift = t/2 + weld leg from both weld lines.\n\n"
        "Its stress is bilinear between the four centres\nround it, on each face, with no further factor.\n\n"
        "Both principal ranges count as sector 1."
    )
    d.text((4.7, 2.5), notes, anchor="start")
    d.key(value="element centre", point="read-out point", hot="hot spot")


def edge(d: Drawing) -> None:
    """Read-out at a plate-edge toe and along a free edge"""
    d.titles("Type b: plate-edge-toe", "free-edge")
    d.view(190, 260, (6.5, 0), (0, -6.5))
    d.grid([-21, -14, -7, 0], [0, 7, 14, 21, 28])
    d.weld((-22, 0), (0, 0))
    d.line([(0, 0), (24, 0)], INK, 1.5)
    d.line([(0, 0), (0, 21)], "#f2b84b", 6)
    d.line_aa((0, 0), (0, 30), 0, -5)
    d.mark("value", (0, 3.5), (0, 10.5), (0, 17.5))
    for at, x in ((5, 4), (15, 13)):
        d.line([(0, at), (x + 1, at)], GREY, 0.8)
        d.span((x, 0), (x, at), f"{at} mm", 25, 4)
        d.mark("point", (0, at))
    d.mark("hot", (0, 0))
    d.text((0, 0), "Linear between mid-lengths, along the free edge", 0, 26)
    d.view(436, 260, (1, 0), (0, -1))
    rings = [arc((0, 0), radius, 0, 90)[::4] for radius in (125, 160, 195)]
    for inner, outer in pairwise(rings):
        for k in range(6):
            d.face([inner[k], inner[k + 1], outer[k + 1], outer[k]])
    start, end = rings[0][3], rings[0][2]
    middle = (start + end) / 2
    d.line([start, end], "#f2b84b", 6)
    d.line_aa(middle, middle + 1.7 * (end - start), -42, 4)
    d.mark("hot", middle)
    d.text((40, 60), "opening")
    notes = (
        "Stress along the edge,\nat mid-length, from:\n"
        "1. a dummy beam\n2. else E × edge strain\n3. else the shells,\nwith a warning"
    )
    d.text((210, 180), notes, anchor="start")
    d.text((160, 0), "Edges up to 5 t long; the worse face governs", 0, 26)
    d.key(value="stress at an edge's mid-length", point="read-out point", hot="hot spot")


FIGURES: dict[str, Callable[[Drawing], None]] = {
    "axes": axes,
    "kinds": kinds,
    "4-node": four_node,
    "8-node": eight_node,
    "lagrange": lagrange,
    "irregular": irregular,
    "flange": flange,
    "web": web,
    "edge": edge,
}

if __name__ == "__main__":
    for name, draw in FIGURES.items():
        drawing = Drawing()
        draw(drawing)
        text = drawing.svg(draw.__doc__ or name)
        Path(__file__).with_name(f"read-out-{name}.svg").write_text(text, "utf-8", newline="\n")
