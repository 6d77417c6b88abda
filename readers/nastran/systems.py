"""Rectangular, cylindrical and spherical coordinate systems, resolved to the basic one."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hotspot.readers.arrays import Floats, IdLookup, Integers, cross, unit
from hotspot.readers.nastran.bulk import Bulk

CHAIN_LENGTH = 200


@dataclass(frozen=True)
class System:
    kind: str  # R, C or S
    origin: Floats
    axes: Floats  # x, y, z as rows

    def to_basic(self, points: Floats) -> Floats:
        first, second, third = points.T
        if self.kind == "C":  # R, θ, Z
            theta = np.radians(second)
            points = np.stack([first * np.cos(theta), first * np.sin(theta), third], axis=1)
        elif self.kind == "S":  # R, θ from z, φ about z
            theta, phi = np.radians(second), np.radians(third)
            across = first * np.sin(theta)
            points = np.stack([across * np.cos(phi), across * np.sin(phi), first * np.cos(theta)], axis=1)
        return self.origin + points @ self.axes

    def directions(self, points: Floats) -> Floats:
        """(n, 3, 3): the three component directions, as rows, at points given in the basic system."""
        if self.kind == "R":
            return np.broadcast_to(self.axes, (len(points), 3, 3))
        x, y, z = ((points - self.origin) @ self.axes.T).T
        around, zero = np.arctan2(y, x), np.zeros(len(points))
        outward = np.stack([np.cos(around), np.sin(around), zero], axis=1)
        tangent = np.stack([-np.sin(around), np.cos(around), zero], axis=1)
        up = np.stack([zero, zero, zero + 1], axis=1)
        if self.kind == "C":
            return np.stack([outward, tangent, up], axis=1) @ self.axes
        theta = np.arctan2(np.hypot(x, y), z)[:, None]
        sin, cos = np.sin(theta), np.cos(theta)
        return np.stack([sin * outward + cos * up, cos * outward - sin * up, tangent], axis=1) @ self.axes


BASIC = System("R", np.zeros(3), np.eye(3))


def groups(numbers: Integers) -> Iterator[tuple[int, Integers]]:
    """Each system number above zero, with the rows that use it."""
    rows = np.flatnonzero(numbers > 0)
    rows = rows[np.argsort(numbers[rows], kind="stable")]
    for part in np.split(rows, np.flatnonzero(np.diff(numbers[rows])) + 1) if len(rows) else ():
        yield int(numbers[part[0]]), part


def directions(systems: dict[int, System], numbers: Integers, points: Floats) -> Floats:
    """As System.directions, each point in its own system; NaN where that is not defined."""
    result = np.tile(np.eye(3), (len(points), 1, 1))
    for number, rows in groups(numbers):
        result[rows] = systems[number].directions(points[rows]) if number in systems else np.nan
    return result


class Resolver:
    """Resolves only the systems that are asked for: a fault in an unused one does no harm."""

    def __init__(self, bulk: Bulk, nodes: IdLookup) -> None:
        self.bulk, self.nodes = bulk, nodes
        self.systems = {0: BASIC}
        self.defined: dict[int, tuple[str, int]] = {}
        for card in (name for name in bulk.tables if name.startswith("CORD")):
            for row, number in enumerate(bulk.tables[card]["id"].tolist()):
                if self.defined.setdefault(number, (card, row)) != (card, row):
                    raise bulk.fault(card, number, "is defined twice", "Give each system its own id.")

    def resolve(self, number: int, user: tuple[str, int], chain: tuple[int, ...] = ()) -> System:
        if number in self.systems:
            return self.systems[number]
        if number not in self.defined:
            problem = f"uses coordinate system {number}, which no CORD1 or CORD2 card defines"
            raise self.bulk.fault(*user, problem, "Give the whole deck, with that system in it.")
        card, row = self.defined[number]
        if number in chain or len(chain) > CHAIN_LENGTH:
            problem = f"is defined through itself, or through more than {CHAIN_LENGTH} other systems"
            raise self.bulk.fault(card, number, problem, "Define it in the basic system.")
        table, user, chain = self.bulk.tables[card], (card, number), (*chain, number)
        if "points" in table:
            a, b, c = self.resolve(int(table["rid"][row]), user, chain).to_basic(
                table["points"][row].reshape(3, 3)
            )
        else:
            rows = self.nodes.rows(table["grids"][row])
            if (rows < 0).any():
                raise self.bulk.fault(*user, "uses a GRID that is missing", "Give the whole deck.")
            grids = self.bulk.tables["GRID"]
            a, b, c = (
                self.resolve(int(grids["cp"][k]), user, chain).to_basic(grids["x"][[k]])[0] for k in rows
            )
        z = unit(b - a)
        y = cross(z, unit(c - a))
        if not np.linalg.norm(y) > 1e-9:
            raise self.bulk.fault(*user, "has its three points on one line", "Correct the points.")
        self.systems[number] = System(card[-1], a, np.stack([cross(unit(y), z), unit(y), z]))
        return self.systems[number]
