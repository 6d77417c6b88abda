"""The hand calculation of one crack, and the answer in a sentence."""

from dataclasses import replace
from difflib import get_close_matches

import numpy as np

from hotspot.core.records import take
from hotspot.core.section import Section
from hotspot.fatigue.cracks.crack import Cracks, End, Shape
from hotspot.fatigue.cracks.failure import diagram_point, largest_load_ratio, limit_curve, reference_stress
from hotspot.fatigue.cracks.paris import CrackLoads, growth_rates
from hotspot.fatigue.cracks.stress_intensity import factors_of
from hotspot.present.cracks.tables import warnings_of
from hotspot.readers.arrays import Floats
from hotspot.readers.errors import InputError
from hotspot.results.cracks import CrackResults
from hotspot.sources.stress_sheet import number

_ENDS = {
    End.FRACTURE: "breaks by fracture (Sec 12 [3.2])",
    End.SIZE: "reaches the size that the job allows (Sec 12 [3.1.2])",
    End.COLLAPSE: "fails by plastic collapse (Sec 12 [3.2.6])",
    End.WIDTH: "is too long for its plate, where the formulas stop",
    End.LEAK: "breaks through the plate and leaks (Sec 12 [3.1.3])",
}
_SHOWN = 12  # points along the way


def find_crack(results: CrackResults, name: str) -> int:
    names = [each.casefold() for each in results.names]
    if name.strip().casefold() not in names:
        close = get_close_matches(name, results.names, 3) or results.names[:3]
        raise InputError(
            f'no crack is named "{name}"', remedy=f"Take one from cracks.csv, such as {', '.join(close)}."
        )
    return names.index(name.strip().casefold())


def _years(value: float) -> str:
    """Rounded down, as every life is."""
    scale = 10 if value >= 1 else 1000
    return f"{np.floor(value * scale + 1e-9) / scale:g} years"


def answer(results: CrackResults, row: int) -> str:
    """How long until this crack leaks or breaks."""
    growth, last = results.growth, results.growth.last
    size = f"{last.length[row]:.4g} mm long"
    if last.shape[row] < Shape.THROUGH:
        size = f"{last.depth[row]:.3g} mm deep and {size}"
    end, leak = End(growth.end[row]), ""
    if end != End.LEAK and not np.isnan(growth.breakthrough[row]):
        leak = f"It breaks through the plate after {_years(growth.breakthrough[row])}. "
    if end == End.SURVIVES:
        unchecked = " Fracture was not checked." if np.isnan(results.cracks.toughness[row]) else ""
        return f"{leak}It survives {_years(last.years[row])}, and is then {size}.{unchecked}"
    if last.years[row] == 0:
        return f"It is unsafe now: at {size}, it {_ENDS[end]}."
    return f"{leak}After {_years(last.years[row])}, at {size}, it {_ENDS[end]}."


def along_the_way(results: CrackResults, row: int) -> tuple[Floats, Cracks]:
    """The years of each point of this crack's growth, and the crack as it is then."""
    track = take(results.growth.track, results.growth.track.crack == row)
    copies = take(results.cracks, np.full(len(track.years), row))
    return track.years, replace(copies, shape=track.shape, depth=track.depth, length=track.length)


def crack_sections(results: CrackResults, row: int) -> list[Section]:
    crack, loads = take(results.cracks, np.array([row])), results.loads.of(np.array([row]))
    sections = [
        _given(results, row, crack),
        results.load_sheets[row],
        _intensity(crack, loads),
        _diagram(crack),
        _way(results, row, loads),
        _result(results, row),
    ]
    warnings = tuple(warnings_of(results, row))
    return [*sections, Section("Warnings", warnings)] if warnings else sections


def _given(results: CrackResults, row: int, crack: Cracks) -> Section:
    def line(key: str, unit: str = "", text: str = "") -> tuple[str, ...]:
        value = getattr(crack, key)[0] if not text else np.nan
        shown = text or ("none" if not np.isfinite(value) else number(value))
        otherwise = "from the hot spot" if key in ("thickness", "yield_stress") else "by default"
        return key, shown, unit, otherwise if key in results.defaults[row] else "from the job"

    law = f"C = {crack.paris_c[0]:g} m, m = {crack.paris_m[0]:g}, ΔK_th = {crack.threshold[0]:g}"
    law_key = "environment" if "paris" in results.defaults[row] else "paris"
    toughness = line("toughness", "MPa√m")
    if "charpy" not in results.defaults[row]:
        toughness = (*toughness[:3], "from charpy, by Sec 12 [6.4.6] to [6.4.8]")
    rows = (
        line("shape", text=Shape(crack.shape[0]).label),
        *(line(key, "mm") for key in ("depth", "length", "thickness", "width")),
        line("at", text="a weld toe" if crack.at_toe[0] else "a weld root or plain plate: no toe factor"),
        *([line("attachment_length", "mm")] if crack.at_toe[0] else []),
        line("bending"),
        *(line(key, "MPa") for key in ("max_stress", "residual_stress", "yield_stress", "tensile_strength")),
        line("yield_plateau", text=str(bool(crack.yield_plateau[0])).lower()),
        toughness,
        line(law_key, text=law),
    )
    return Section(f"Crack: {results.names[row]}", (), ("key", "value", "unit", "source"), rows)


def _by_point(
    crack: Cracks, lines: list[tuple[str, Floats, str]]
) -> tuple[tuple[str, ...], tuple[tuple[str, ...], ...]]:
    points = ("tips",) if crack.through[0] else ("deepest point", "ends")
    rows = tuple(
        (symbol, *(number(each) for each in np.broadcast_to(values, (2, 1))[-len(points) :, 0]), unit)
        for symbol, values, unit in lines
    )
    return ("quantity", *points, "unit"), rows


def _intensity(crack: Cracks, loads: CrackLoads) -> Section:
    factors = factors_of(crack)
    notes = (
        "K = σ·f_w·[(1 − bending)·Y_m·M_k,m + bending·Y_b·M_k,b]·√(πa) for primary stress, and "
        "σ·Y_m·√(πa) for "
        "residual stress (Sec 12 [4.2.4], [4.2.5]). Y and f_w are Newman and Raju's, and M_k is Maddox's.",
        "Each cycle swings about its mean. ΔK leaves out the part below K = 0, with the residual K "
        "included. A "
        "tip moves by C·ΔK^m in each cycle whose ΔK reaches ΔK_th (Sec 12 [2.6.1]).",
    )
    lines = [
        ("√(πa)", factors.root, "√m"),
        ("Y_m", factors.membrane, ""),
        ("Y_b", factors.bending, ""),
        ("f_w", factors.width, ""),
        ("M_k,m", factors.weld_membrane, ""),
        ("M_k,b", factors.weld_bending, ""),
        ("K for 1 MPa of primary stress", factors.primary, "MPa√m"),
        ("growth of a tip", growth_rates(crack, factors, loads), "mm a year"),
    ]
    return Section("Stress intensity and growth, for the crack as given", notes, *_by_point(crack, lines))


def _diagram(crack: Cracks) -> Section:
    point = diagram_point(crack, factors_of(crack))
    notes = (
        "L_r = σ_ref / yield stress, and K_r = (K_p + V·K_s) / K_mat (Sec 12 [3.2.4], [3.2.5]). The crack "
        "is safe "
        "while K_r is under f(L_r) of Tab 1, and L_r under L_r,max ([3.2.6]).",
    )
    lines = [
        ("σ_ref", reference_stress(crack), "MPa"),
        ("L_r", point.load_ratio, ""),
        ("L_r,max", largest_load_ratio(crack), ""),
        ("K_p, from max_stress", point.primary, "MPa√m"),
        ("K_s, from residual stress", point.secondary, "MPa√m"),
        ("V", point.plasticity, ""),
        ("K_r", point.fracture_ratio, ""),
        ("f(L_r)", limit_curve(crack, point.load_ratio), ""),
    ]
    return Section("Failure assessment, for the crack as given", notes, *_by_point(crack, lines))


def _way(results: CrackResults, row: int, loads: CrackLoads) -> Section:
    years, cracks = along_the_way(results, row)
    area = np.log(cracks.depth * cracks.length)
    even = np.searchsorted(area, np.linspace(area[0], area[-1], _SHOWN)).clip(max=len(area) - 1)
    changes = np.flatnonzero(np.diff(cracks.shape))
    rows = []
    for k in np.unique([*even, *changes, *(changes + 1), len(area) - 1]).tolist():
        crack = take(cracks, np.array([k]))
        factors = factors_of(crack)
        point, rates = diagram_point(crack, factors), (growth_rates(crack, factors, loads) * crack.tips)[:, 0]
        values = [crack.depth[0], crack.length[0], np.nan if crack.through[0] else rates[0], rates[1]]
        values += (point.load_ratio[0], point.fracture_ratio.max(), limit_curve(crack, point.load_ratio)[0])
        rows.append((number(years[k], 4), Shape(crack.shape[0]).label, *(number(each, 4) for each in values)))
    header = (
        "years",
        "shape",
        "depth [mm]",
        "length [mm]",
        "depth a year",
        "length a year",
        "L_r",
        "K_r",
        "f(L_r)",
    )
    notes = ("The growth a year is integrated over the crack's size (Sec 12 [2.6.4]). Some of the steps:",)
    return Section("Growth", notes, header, tuple(rows))


def _result(results: CrackResults, row: int) -> Section:
    notes = [answer(results, row)]
    if not results.constant[row] and not np.isnan(results.life[row]):
        notes.append(
            "The order of the waves is unknown, so the life counts whole years (Sec 12 [5.4.3]): "
            f"{results.life[row]:g}."
        )
    return Section("Life", tuple(notes))
