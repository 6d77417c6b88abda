"""model.html: the model and its hot spots, to turn and click in a browser. One file, with no network."""

import base64
import json
import zlib
from importlib.resources import files
from typing import Any

import numpy as np
from markupsafe import Markup

from hotspot.core.kinds import Status
from hotspot.core.units import parse_units
from hotspot.present.pictures.colours import GREY, LIFE, REFINED, STEEL, WELD, life_band, life_legend
from hotspot.present.report.basis import file_name, length_unit, run_of
from hotspot.present.report.choice import Choice
from hotspot.present.report.cover import assumed_values, page_heads
from hotspot.present.report.model.structure import drawn_structure
from hotspot.present.report.templates import asset, rendered, script_hash
from hotspot.present.report.text import clean, damage_text, fixed, point, sentence, without_commands
from hotspot.present.tables.columns import columns
from hotspot.readers.arrays import Integers, Numbers
from hotspot.results import Results
from hotspot.results.reservations import reservations
from hotspot.results.verdict import counted, ranking, statuses, verdict, years

MOST_MARKERS = 20_000
_CLOSE_UP = 40  # thicknesses either way


def has_model_page(results: Results) -> bool:
    """A table of stresses has nothing to draw, unless it gives positions."""
    return results.model is not None or bool(np.isfinite(results.spots.position).all(axis=1).any())


def model_page(results: Results, choice: Choice, all: bool) -> str:
    listed = ranking(results, all)
    if not all:  # the worst point of a named place has a number in the report, listed or not
        every = ranking(results, all=True)
        listed = every[results.listed[every] | (choice.number[every] > 0)]
    placed = listed[np.isfinite(results.spots.position[listed]).all(axis=1)]
    rows = placed if choice.full else placed[:MOST_MARKERS]
    positions = results.spots.position[rows]
    structure = drawn_structure(results, positions, choice.full)
    points = np.concatenate([structure.points, positions])
    origin = points.min(axis=0) if len(points) else np.zeros(3)  # single precision is then enough
    data = {
        "points": _packed(structure.points - origin, "<f4"),
        "shells": _packed(structure.shells, "<i4"),
        "refined": _packed(structure.refined, "u1"),
        "welds": _packed(structure.welds, "<i4"),
        "beams": _packed(structure.beams, "<i4"),
        "spots": _spots(results, choice, rows, positions - origin),
        "colours": {"steel": _css(STEEL), "refined": _css(REFINED), "weld": _css(WELD), "beam": _css(GREY)},
    }
    notes = [*map(clean, reservations(results)), structure.note]
    if len(rows) < len(placed):
        notes.append(f"The worst {len(rows):,} of {len(placed):,} hot spots are shown.")
    if len(placed) < len(listed):
        notes.append(f"Not shown: {counted(len(listed) - len(placed), 'hot spot')} with no position.")
    unassessed = bool((statuses(results)[rows] != Status.ASSESSED).any())
    legend = life_legend(results.fatigue.design_life, unassessed, False)
    viewer = Markup(files("plotly").joinpath("package_data/plotly.min.js").read_text("utf-8"))
    script, outcome = asset("model/model.js"), verdict(results)
    return rendered(
        "model/model.html",
        style=asset("model/model.css"),
        viewer=viewer,
        script=script,
        hashes=[script_hash(viewer), script_hash(script)],
        data=base64.b64encode(zlib.compress(json.dumps(data, allow_nan=False).encode())).decode(),
        job=clean(file_name(results, str(results.job.path))),
        heads=[clean(head) for head in page_heads(results.job.project) if head],
        run=run_of(results)[:8],
        verdict=outcome,
        verdict_line=without_commands(str(outcome)),
        assumed=clean(assumed_values(results.job.text)),
        notes=[without_commands(note) for note in notes if note],
        legend=[(_css(colour), words) for colour, words in legend.entries]
        + [(_css(REFINED), "plating of a sub-model")] * bool(structure.refined.any()),
    )


def _packed(values: Numbers, dtype: str) -> str:
    return base64.b64encode(np.ascontiguousarray(values, dtype).tobytes()).decode()


def _css(colour: Any) -> str:
    return "#{:02x}{:02x}{:02x}".format(*map(int, colour))


def _spots(results: Results, choice: Choice, rows: Integers, positions: Numbers) -> list[dict[str, object]]:
    """Each with the lines of its card. The page sets them as text, and hands none to the viewer."""
    table, fatigue = columns(results, rows), results.fatigue
    band = life_band(table["life"], table["passed"], fatigue.design_life)
    millimetres = np.fmax(_CLOSE_UP * table["thickness"], 300.0)
    reach = millimetres / parse_units(results.job.model.units).millimetres
    sheets, spots = np.isin(rows, choice.sheets), list[dict[str, object]]()
    for k, row in enumerate(rows.tolist()):
        assessed = table["status"][k] == "assessed"
        facts = {
            "Kind": table["kind"][k],
            "In the ship": table["position"][k],
            f"x, y, z [{length_unit(results)}]": point(results, results.spots.position[row]),
            "Thickness [mm]": fixed(table["thickness"][k]),
        }
        if assessed:
            facts |= {
                "Governing": ": ".join(filter(None, (table["condition"][k], table["pair"][k]))),
                "Range [MPa]": fixed(table["range"][k]),
                "Damage": damage_text(table["damage"][k], float(fatigue.limit_at(row))),
                "Life [years]": years(table["life"][k]),
            }
        facts["Result"] = ("pass" if table["passed"][k] else "FAIL") if assessed else "not assessed"
        spots.append(
            {
                "id": clean(table["id"][k]),
                "name": clean(table["name"][k]) if table["name"][k] != table["id"][k] else "",
                "at": positions[k].tolist(),
                "reach": float(reach[k]),
                "life": years(table["life"][k]) if assessed else "–",
                "fails": bool(assessed and not table["passed"][k]),
                "colour": _css(LIFE[band[k]] if assessed else GREY),
                "sheet": int(choice.number[row]) if sheets[k] else 0,
                "facts": [(label, clean(text)) for label, text in facts.items() if text],
                "warnings": [
                    clean(sentence(without_commands(text)))
                    for text in table["warnings"][k].split(" | ")
                    if text
                ],
            }
        )
    return spots
