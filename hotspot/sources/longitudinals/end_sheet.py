"""The hand calculation of an end, a hatch corner or a nominal stress detail, from its stored trail."""

from collections.abc import Mapping

import numpy as np

from hotspot.core.kinds import Kind
from hotspot.core.section import Section
from hotspot.core.units import parse_units
from hotspot.mesh.names import node_name
from hotspot.readers.arrays import Integers, Numbers
from hotspot.readers.results import Quantity
from hotspot.results import Results
from hotspot.rules.end_method import end_method
from hotspot.sources.longitudinals import symbols
from hotspot.sources.longitudinals.symbols import Symbol
from hotspot.sources.stress_sheet import cells, number, shown_cases

PASSING = "passing_connections"  # the column of hotspots.csv


def place_lines(results: Results, spot: int) -> list[tuple[str, str]]:
    spots, lines = results.spots, []
    if results.model is not None:
        lines.append(("node", node_name(results.model, spots.node[spot])))
    vectors = {
        "position": spots.position,
        "into the span": spots.direction,
        "plating to flange": spots.normal,
    }
    return lines + [
        (name, ", ".join(cells(values[spot])))
        for name, values in vectors.items()
        if np.isfinite(values[spot]).any()
    ]


def _listed(
    title: str, notes: tuple[str, ...], known: Mapping[str, Symbol], results: Results, spot: int
) -> Section:
    rows = []
    for name, symbol in known.items():
        if name in results.trail:
            value = results.trail[name][spot]
            text = str(value) if isinstance(value, str) else "" if np.isnan(value) else number(value)
            rows += [(symbol.sign, text, symbol.unit, symbol.meaning, symbol.clause)] if text else []
    return Section(title, notes, ("symbol", "value", "unit", "meaning", "clause"), tuple(rows))


def _tabled(
    title: str, labels: tuple[str, list[str]], known: Mapping[str, Symbol], columns: Mapping[str, Numbers]
) -> Section:
    """A column for each known quantity that is anything but nil."""
    shown = {name: symbol for name, symbol in known.items() if np.nan_to_num(columns.get(name, 0)).any()}
    notes = tuple(
        f"{each.sign}: {each.meaning}" + (f" ({each.clause})." if each.clause else ".")
        for each in shown.values()
    )
    header = (f"{each.sign} [{each.unit}]" if each.unit else each.sign for each in shown.values())
    rows = zip(labels[1], *(cells(columns[name]) for name in shown), strict=True)
    return Section(title, notes, (labels[0], *header), tuple(rows) if shown else ())


def _beam_stress(results: Results, beams: Integers) -> Numbers:
    """(shown cases, 6, beams) MPa: at the four recovery points, the flange and the plating."""
    trail = results.trail
    if "beam_stress" in trail:
        return trail["beam_stress"][:, :, beams]
    kept = results.samples[Quantity.BEAM]
    points = kept.values[: len(trail["case_names"]), np.searchsorted(kept.rows, trail["beam_rows"][beams])]
    points = np.swapaxes(points, 1, 2) * np.float64(parse_units(results.job.model.units).megapascals)
    return np.hstack([points, np.einsum("ijb,kjb->kib", trail["beam_weights"][:, :, beams], points)])


def _beams(results: Results, spot: int) -> list[Section]:
    trail = results.trail
    start = int(trail["beam_count"][:spot].sum())
    entries = slice(start, start + int(trail["beam_count"][spot]))
    beams = trail["span_beams"][entries]
    ids = [str(each) for each in trail["beam_ids"][beams]]
    geometry = zip(ids, trail["fit"][:, entries].T, trail["beam_heights"][:, beams].T, strict=True)
    stresses = [
        (str(case), name, *cells(values))
        for case, of_case in zip(trail["case_names"], _beam_stress(results, beams), strict=True)
        for name, values in zip(ids, of_case.T, strict=True)
    ]
    return [
        Section(
            "Beams of the span",
            symbols.FIT_NOTES,
            (
                "beam",
                "from u",
                "to u",
                "w_line",
                "w_c",
                *(f"{name} [mm]" for name in ("h1", "h2", "h3", "h4", "centroid")),
            ),
            tuple((name, *cells(fit), *cells(heights)) for name, fit, heights in geometry),
        ),
        Section(
            "Beam stresses at mid-length",
            symbols.READING_NOTES,
            ("case", "beam", *(f"{name} [MPa]" for name in ("σ1", "σ2", "σ3", "σ4", "flange", "plating"))),
            tuple(stresses),
        ),
    ]


def _hot_spot_stress(results: Results, spot: int, formula: str, members: Mapping[str, Numbers]) -> Section:
    shown, names = shown_cases(results)
    columns = {**members, "stress": np.asarray(results.stress[shown, spot])[:, 0, 0]}
    if len(results.trail.get("recipes", ())):
        names = [f"{name} = {recipe}" for name, recipe in zip(names, results.trail["recipes"], strict=True)]
    known = symbols.BY_MEMBER | {"stress": Symbol("σ_HS", "MPa", formula)}
    return _tabled("Hot spot stress", ("case", names), known, columns)


def _alternatives(results: Results, spot: int) -> list[Section]:
    passing = str(results.columns[PASSING][spot]) if PASSING in results.columns else ""
    if not passing:
        return []
    outcome = f"This toe would pass with connection {passing}."
    if passing == "none":
        outcome = "No connection of the table would make this toe pass. Strengthen the longitudinal."
    return [Section("Connection types that would pass", (outcome, symbols.ALTERNATIVES))]


def end_working(results: Results, spot: int) -> list[Section]:
    if spot >= results.stress.shape[1]:
        return []
    trail, kind = results.trail, Kind(results.spots.kind[spot])
    steps = {**symbols.TABLE_LOADS, **symbols.MODEL_LOADS, **symbols.BY_PAIR, **symbols.BY_MEMBER}
    own = {name: trail[name][:, spot] for name in steps if name in trail}
    cases = ("case", [str(name) for name in trail["case_names"]])
    conditions = results.job.condition
    pairs = ("pair", [f"{conditions[pair.condition].name}: {pair.name}" for pair in results.fatigue.pairs])
    if kind == Kind.STIFFENER_END:
        changed = {} if end_method(results.job.assessment.rule).tabled else symbols.UNDER_RS
        factors = {name: changed.get(name, symbol) for name, symbol in symbols.FACTORS.items()}
        section = {name: changed.get(name, symbol) for name, symbol in symbols.SECTION.items()}
        parts = [_listed("Section", symbols.SECTION_NOTES, section, results, spot)]
        parts.append(_listed("Factors", (), factors, results, spot))
        formula = symbols.MODEL_STRESS if results.model else symbols.TABLE_STRESS
        if "member_pressure" in trail:
            formula = symbols.RS_STRESS
    else:
        corner = kind == Kind.HATCH_CORNER
        parts = [_listed("Factors", (), symbols.CORNER if corner else symbols.NOMINAL, results, spot)]
        formula = "half of each pair's Δσ, up and down; mean stress plays no part"
    if results.model is not None:
        parts += [
            *_beams(results, spot),
            _tabled("Nominal stresses at the toe", cases, symbols.MODEL_LOADS, own),
        ]
    else:
        parts.append(_listed("Hull girder", (), symbols.HULL_GIRDER, results, spot))
        parts.append(_tabled("Loads and nominal stresses", cases, symbols.TABLE_LOADS, own))
        parts.append(_tabled("Ranges of each pair", pairs, symbols.BY_PAIR, own))
    parts.append(_hot_spot_stress(results, spot, formula, own))
    return [*(part for part in parts if part.rows), *_alternatives(results, spot)]
