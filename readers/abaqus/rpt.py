"""Field output reports from Abaqus/CAE."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from readers.abaqus.columns import COMPONENTS, FREEDOMS, Groups, motions, stresses
from readers.abaqus.deck import Deck
from readers.abaqus.frames import Block, Frame, FrameFile, require_finished
from readers.abaqus.samples import BOTTOM, INSIDE, RECOVERY, TOP, Motion, Position, Stress
from readers.abaqus.steps import Procedure
from readers.arrays import Flags, Integers
from readers.errors import InputError
from readers.labels import PER_INSTANCE
from readers.printed import Rows, ends_within_a_row
from readers.source import MAX_LINE, Source

_WRITE_AGAIN = "Write it with Report > Field Output, one table for all variables, and do not edit it."
_NUMBER = r"([-+]?(?:\d+\.?\d*|\.\d+)(?:E[-+]?\d+)?)"
_POSITIONS = {
    ("Element", "Int"): Position.POINTS,
    ("Element",): Position.CENTROID,
    ("Element", "Node"): Position.NODES,
    ("Node",): Position.AVERAGED,
}
_Key = tuple[str, str, str]  # database, step, frame


@dataclass
class _Table(Block):
    rows: Rows
    position: Position
    instance: int
    names: list[str]
    groups: Groups
    averaged: bool
    imaginary: bool

    def __post_init__(self) -> None:
        self.stress = bool(self.groups)
        self.motion = self.position is Position.AVERAGED and any(name in FREEDOMS for name in self.names)
        self.sections = tuple(section for section, _ in self.groups)
        self.layout = (self.position, self.instance, tuple(self.names), self.sections, self.averaged)

    def holds(self) -> set[tuple[object, ...]]:
        things = [*self.sections, *(name for name in self.names if name in FREEDOMS)]
        return {(self.instance, self.imaginary, thing) for thing in things}

    def read(self, deck: Deck, keep: Flags, motion: bool) -> Iterator[Stress | Motion]:
        base, path = self.instance * PER_INSTANCE, self.rows.source.path

        def elements(labels: Integers) -> Integers:
            return deck.look_up(deck.elements, labels + base, path, "element")

        def nodes(labels: Integers) -> Integers:
            return deck.look_up(deck.nodes, labels + base, path, "node")

        if self.stress and keep.any():
            yield from stresses(
                deck, self.rows, self.position, self.groups, (elements, nodes), keep, self.averaged
            )
        if self.motion and motion:
            yield from motions(self.rows, self.names, nodes, False)


def open_reports(deck: Deck, paths: Sequence[Path]) -> list[FrameFile]:
    """A frame may be spread over files, such as stress in one and displacement in another."""
    skipped: dict[Path, Counter[str]] = {path: Counter() for path in paths}
    files = {path: _index(deck, Source(path), skipped[path]) for path in paths}
    homes: dict[_Key, list[list[_Table]]] = {}
    for path in sorted(paths, key=lambda p: not any(t.stress for ts in files[p].values() for t in ts)):
        for key, tables in list(files[path].items()):
            earlier = homes.setdefault(key, [])
            if len(earlier) == 1 and not _holds(earlier[0]) & _holds(tables):
                earlier[0] += files[path].pop(key)
            else:
                earlier.append(tables)
    # A deck need not have its steps. They are then numbered as they come.
    numbers = {(step.name or f"Step-{k}").upper(): k for k, step in enumerate(deck.steps, 1)}
    results = []
    for path, found in files.items():
        frames = []
        for (_, step, frame), tables in found.items():
            number = numbers.setdefault(step.upper(), len(numbers) + 1)
            frames.append(_frame(deck, number, step, frame, tables))
        require_finished(deck, sorted(frames, key=lambda frame: frame.value), path)
        results.append(FrameFile(deck, path, frames, skipped[path]))
    return results


def _holds(tables: list[_Table]) -> set[tuple[object, ...]]:
    return {thing for table in tables for thing in table.holds()}


def _frame(deck: Deck, number: int, step: str, text: str, tables: list[_Table]) -> Frame:
    procedure, load_case = deck.step(number).procedure, ""
    value = re.search(rf"(Time|Frequency|Freq|Length)\s*=\s*{_NUMBER}", text, re.IGNORECASE)
    if named := re.match(r"Load Case:\s*([^;]*)", text, re.IGNORECASE):
        load_case = named[1].strip()
    if re.match(r"Mode\b", text) or "Base State" in text:
        return Frame(0, step, Procedure.OTHER, blocks=list(tables))
    if value and value[1].lower().startswith("freq"):
        procedure = Procedure.HARMONIC
    return Frame(number, step, procedure, float(value[2]) if value else 0.0, load_case, list(tables))


def _index(deck: Deck, source: Source, skipped: Counter[str]) -> dict[_Key, list[_Table]]:
    starts = [at for at, _ in source.find([b"Field Output "])]
    if not starts or "Field Output Report" not in source.text(starts[0], starts[0] + 200):
        problem = "is not a field output report, or has lost the heading that names its step and part"
        raise InputError(problem, source.path, remedy=_WRITE_AGAIN)
    if ends_within_a_row(source):
        raise source.cut_off()
    frames: dict[_Key, list[_Table]] = {}
    heading, key, table = "", ("", "", ""), None
    sizes: dict[object, list[int]] = {}
    for start, stop in zip(starts, [*starts[1:], source.size], strict=True):
        first = source.text(start, min(start + 200, stop))
        if "Field Output Report" in first:
            heading = source.text(start, min(start + MAX_LINE, stop))
            if stop == source.size:
                raise source.cut_off()
            key = _key(source, start, heading)
        elif (table := _table(deck, source, start, stop, heading)).stress or table.motion:
            frames.setdefault(key, []).append(table)
            last = sizes.setdefault((first.partition("\n")[0], table.layout), [])
            last.append(stop - start)
        else:
            skipped["tables of other variables"] += 1
            table = None
    # A report has no closing line. But a whole one ends with blank lines or totals, or is as long as before.
    ending = source.text(max(source.size - 2000, 0), source.size).removesuffix("\n").rpartition("\n")[2]
    if table is not None and ending.strip()[:1].isdigit() and last[-1] < max(last) - len(ending) - 100:
        raise source.cut_off()
    return frames


def _key(source: Source, start: int, heading: str) -> _Key:
    odb, step, frame = (
        re.findall(rf"^[ \t]*{name}:[ \t]*(.*)", heading, re.M) for name in ("ODB", "Step", "Frame")
    )
    if len(set(step)) != 1 or len(set(frame)) != 1:
        raise source.error("a report must name one step and one frame", start, _WRITE_AGAIN)
    if re.search(
        r"^(?![ \t]*(?:ODB|Step|Frame|Loc)\b).*(?:CSYS|coordinate system|transform)", heading, re.M | re.I
    ):
        remedy = "Set Result > Options > Transformation to Default, and write it again."
        raise source.error("the values were transformed to other axes", start, remedy)
    return "".join(odb[:1]).strip(), step[0].strip(), " ".join(frame[0].split())


def _table(deck: Deck, source: Source, start: int, stop: int, heading: str) -> _Table:
    head = source.read(start, min(start + 32768, stop))
    rule = re.search(rb"^[ \t]*-{10,}[ \t\r]*\n", head, re.M)
    if stop == source.size and (rule is None or not head[rule.end() :].strip()):
        raise source.cut_off()
    if rule is None:
        raise source.error("a table has no column headings", start, _WRITE_AGAIN)
    text = source.text(start, start + rule.start())
    title, *lines = [line for line in text.split("\n") if line.strip()] or [""]
    lines = lines[next((k for k, line in enumerate(lines) if re.match(r"\s*(Element|Node)\b", line)), 0) :]
    places = list(re.finditer(r"@Loc\s*(\d{1,6})", "".join(lines[-1:])))
    if len(lines) < 2 or not places:
        raise source.error("a table has no @Loc line", start, _WRITE_AGAIN)
    words = re.split(r"\s{2,}|\t", lines[0].strip())
    keys = tuple(re.findall(r"\b(Element|Int|Node)\b", " ".join(words[: -len(places)])))
    if keys not in _POSITIONS:  # long titles touch, so go by column
        edges = [max(2 * places[0].end() - places[1 % len(places)].end(), 0), *(p.end() for p in places)]
        words = [lines[0][left:right] for left, right in pairwise(edges)]
        keys = tuple(re.findall(r"\b(Element|Int|Node)\b", lines[0][: edges[0]]))
    if keys not in _POSITIONS:
        raise source.error("a table's columns are not understood", start, _WRITE_AGAIN)
    names = [re.sub(r"^(?:S|UR?|UT)\.", "", word.strip()) for word in words[-len(places) :]]
    locations = dict(re.findall(r"^\s*Loc\s+(\d+)\s*:(.*)", heading, re.M))
    groups: dict[int, dict[str, int]] = {}
    for column, (name, place) in enumerate(zip(names, places, strict=True)):
        if name in COMPONENTS:
            groups.setdefault(int(place[1]), {})[name] = column
    if unknown := [number for number in groups if str(number) not in locations]:
        raise source.error(f"the heading does not say what Loc {unknown[0]} is", start, _WRITE_AGAIN)
    notes = text + re.sub(r"(?m)^\s*(?:ODB|Step):.*|<.*>", "", heading)
    if re.search(r"Frame:.*Frequency", heading) and not re.search(r"\b(Real|Imaginary)\b", notes, re.I):
        problem = "the report does not say which part of the complex result it holds"
        raise source.error(problem, start, "Use the .fil or the export script for steady-state dynamics.")
    return _Table(
        Rows(source, start + rule.end(), stop, len(keys), len(places)),
        _POSITIONS[keys],
        _instance(deck, title, source.path),
        names,
        [(_section(locations[str(number)], deck), columns) for number, columns in groups.items()],
        "Averaged at nodes" in text,
        bool(re.search(r"\bImaginary\b", notes, re.I)),
    )


def _section(location: str, deck: Deck) -> int:
    """The section point that a Loc line describes."""
    where = location.rpartition("from source")[2].partition(":")[2]
    if " beam " in location:
        if fractions := re.search(rf"1-fraction = {_NUMBER}, 2-fraction = {_NUMBER}", where):
            place = tuple((float(f) > 0.01) - (float(f) < -0.01) for f in fractions.groups())
        else:
            place = ("Right" in where) - ("Left" in where), ("Top" in where) - ("Bottom" in where)
        slots: list[tuple[int, ...]] = [(-1, -1), (1, -1), (-1, 1), (1, 1), (0, -1), (1, 0), (0, 1), (-1, 0)]
        known = re.search(r"<\s*(rect|circ|pipe|box)", location, re.I) and place in slots
        return RECOVERY - slots.index(place) % 4 if known else INSIDE
    if "Layer" in where or "PLY" in where.upper():
        return INSIDE
    if named := re.search(r"\bS(NEG|POS)\b", where):
        return BOTTOM if named[1] == "NEG" else TOP
    fraction = re.search(rf"fraction = {_NUMBER}", where)
    if fraction and (abs(abs(float(fraction[1])) - deck.reach) < 1e-3).any():
        return BOTTOM if float(fraction[1]) < 0 else TOP
    return INSIDE if where.strip() else 0


def _instance(deck: Deck, title: str, path: Path) -> int:
    named = re.search(r"for (part|region):\s*(.*\S)", title)
    if named is None:
        if len(deck.instances) > 1:
            raise InputError("a table does not name its instance", path, remedy=_WRITE_AGAIN)
        return len(deck.instances)
    name = named[2].strip('"')
    return deck.instance(name if name.upper() in deck.instances else name.partition(".")[0].strip('"'), path)
