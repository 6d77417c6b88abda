"""The charts of a calculation sheet."""

from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hotspot.details import traits
from hotspot.fatigue.damage_sheet import curves_of
from hotspot.fatigue.factors import CHART_RANGE
from hotspot.present.explain.profile import Profile, along_line, profile
from hotspot.present.report.figures import BLUE, GREY, INK, RED, Picture, chart_axes, vector
from hotspot.present.report.text import SIDES, breadth, clean, damage_text, id_of
from hotspot.present.report.wave_charts import wave_charts
from hotspot.present.shown_loads import shown_loads
from hotspot.readers.arrays import Flags, Floats, Integers
from hotspot.results import Results
from hotspot.results.verdict import overruled

_MOST_BARS, _LONGEST_LABEL = 10, 24
_MOST_SLANTED = 16  # with more bars, slanted labels would overlap
_ALONG = 100  # thicknesses either way
_DECADES = dict(zip(10.0 ** np.arange(4, 10), ("10⁴", "10⁵", "10⁶", "10⁷", "10⁸", "10⁹"), strict=True))


def _legend(axes: Axes) -> None:
    axes.legend(loc="lower right", bbox_to_anchor=(1.03, 0.98), ncols=3, columnspacing=1, handletextpad=0.4)


def _short(label: str) -> str:
    """Both ends are kept: a pair's name is at the end, after its condition's."""
    label = " ".join(clean(label).split())
    if breadth(label) <= _LONGEST_LABEL:
        return label
    head, tail = label[:_LONGEST_LABEL], label[-_LONGEST_LABEL:]
    while breadth(head) > _LONGEST_LABEL // 2:
        head = head[:-1]
    while breadth(tail) >= _LONGEST_LABEL // 2:
        tail = tail[1:]
    return f"{head}…{tail}"


def charts(results: Results, spot: int) -> Iterator[Picture]:
    if found := profile(results, spot):
        yield _read_out(results, spot, found)
    yield from wave_charts(results, spot)
    if chart := _sn(results, spot):
        yield chart
    loads = shown_loads(results)
    ranges = loads.compared_ranges(spot)
    if len(ranges):
        yield _pairs(results, spot, ranges)
    for axis, (labels, share) in loads.damage_shares(spot).items():
        yield _shares(axis, labels, 100 * share)
    distance, damage, rows = along_line(results, spot)
    near = np.abs(distance) <= _ALONG * results.spots.thickness[spot]
    if near.sum() > 2:
        yield _along(results, spot, distance[near], damage[near], overruled(results)[rows[near]])


def _read_out(results: Results, spot: int, found: Profile) -> Picture:
    figure, axes = chart_axes("distance along line A-A [mm]", "stress range [MPa]")
    x, y, top = found.point_distance, found.point_range, found.hot_spot_range
    if len(found.element_range):
        axes.plot(found.element_distance, found.element_range, "s", c=GREY, mfc="none", label="elements")
    start = float(y[0])
    if found.extrapolated and len(np.unique(x)) == len(x) > 1:
        line = np.linspace(0, x.max(), 20)
        curve = np.polyval(np.polyfit(x, y, len(x) - 1), line)
        axes.plot(line, curve, "--", c=BLUE, lw=0.9)
        start = float(curve[0])
        caption = f"Extrapolated to {start:.1f} MPa at the intersection"
    else:
        axes.plot([x[0], 0, 0], [start, start, top], "--", c=BLUE, lw=0.9)
        caption = f"Read as {start:.1f} MPa " + (f"at {x[0]:.3g} mm" if x[0] else "on the edge itself")
    if start > 0 and abs(top / start - 1) > 5e-4:
        caption += f", times {top / start:.3f} for the factors of the read-out and the joint"
    axes.plot(x, y, "o", c=BLUE, label="read-out points")
    axes.plot(0, top, "D", c=RED, label="hot spot", clip_on=False, zorder=5)
    axes.annotate(f"{top:.1f}", (0, top), (6, 3), textcoords="offset points", c=RED, weight="bold")
    reach = max(x.max(), found.element_distance.max(initial=0), results.spots.thickness[spot])
    values = np.concatenate([y, found.element_range, [top, 0, 1]])
    axes.set_xlim(min(found.element_distance.min(initial=0), 0) - 0.05 * reach, 1.08 * reach)
    axes.set_ylim(1.1 * np.nanmin(values), 1.18 * np.nanmax(values))
    _legend(axes)
    side = SIDES[results.fatigue.side[spot]]
    return Picture(vector(figure), "Read-out", f"{caption}. Governing pair and direction, {side}.")


def _sn(results: Results, spot: int) -> Picture | None:
    chart = curves_of(results.fatigue, spot)
    curves = [curve for curve in chart.curves if np.isfinite(curve.log_k)]
    if not curves:
        return None
    figure, axes = chart_axes("cycles to failure", "stress range [MPa]")
    axes.set(xscale="log", yscale="log")
    axes.minorticks_off()
    low, high = 10.0, 1000.0
    for curve, dashes, colour in zip(curves, ("-", "--", ":"), (BLUE, INK, GREY), strict=False):
        cycles = np.sort([1e4, 1e9, *([np.clip(curve.cycles(curve.knee), 1e4, 1e9)] if curve.knee else [])])
        axes.plot(cycles, curve.range_at(cycles), dashes, c=colour, label=_short(curve.name))
    caption = "Of the governing direction. Damage is summed over every range of the long-term distribution."
    if 0 < chart.range < np.inf:
        axes.axhline(chart.range, c=RED, lw=1)
        label = f"{chart.range:.1f} MPa"
        axes.annotate(label, (1e9, chart.range), (-2, 3), textcoords="offset points", c=RED, ha="right")
        low, high = min(low, chart.range / 1.5), max(high, chart.range * 1.5)
        meaning = next(f.meaning for f in results.fatigue.factors if f.symbol == CHART_RANGE)
        caption = (
            f"The level line is {meaning}. It scales the long-term distribution; it is not a constant range."
        )
    ticks = [10, 20, 50, 100, 200, 500, 1000]
    axes.set_xticks(list(_DECADES), list(_DECADES.values()))
    axes.set_yticks(ticks, list(map(str, ticks)))
    axes.set(xlim=(1e4, 1e9), ylim=(low, high))
    _legend(axes)
    return Picture(vector(figure), "S-N curves", caption)


def _bars(labels: Sequence[str], values: Floats, marked: Integers, title: str, form: str) -> Figure:
    labels = [_short(label) for label in labels]
    figure, axes = chart_axes(title, "", left=0.06 + 0.0165 * max(map(breadth, labels)))
    at = np.arange(len(values))
    bars = axes.barh(at, values, 0.62, color=np.where(np.isin(at, marked), RED, BLUE).tolist())
    axes.bar_label(bars, [format(value, form) for value in values], padding=2, fontsize=7)
    axes.set_yticks(at, labels)
    spare = max(4 - len(at), 0) / 2
    axes.set(ylim=(len(at) - 0.4 + spare, -0.6 - spare), xlim=(0, 1.16 * values.max() or 1))
    axes.grid(False, axis="y")
    axes.tick_params(axis="y", length=0)
    return figure


def _pairs(results: Results, spot: int, largest: Floats) -> Picture:
    governs = np.arange(len(largest)) == results.fatigue.pair[spot]
    shown = np.sort(np.lexsort((-largest, ~governs))[:_MOST_BARS])
    labels = [shown_loads(results).name(load) for load in shown]
    figure = _bars(labels, largest[shown], np.flatnonzero(governs[shown]), "stress range [MPa]", ".1f")
    caption = "The largest principal range of each pair, before the rule's corrections. The red pair governs."
    if len(shown) < len(largest):
        caption += f" {len(shown)} of {len(largest)} pairs are shown."
    return Picture(vector(figure), "Ranges by pair", caption)


def _shares(axis: str, labels: Sequence[str], percent: Floats) -> Picture:
    title, caption = (
        "share of the wave damage [%]",
        f"{labels[int(percent.argmax())]} does {percent.max():.0f}%.",
    )
    numbers = [label.removesuffix("°").removesuffix(" rad/s") for label in labels]
    if axis != "sea state" and len(labels) > _MOST_BARS and all(_is_number(each) for each in numbers):
        unit = "°; 180 is head seas" if axis == "heading" else "rad/s"
        figure, axes = chart_axes(f"{axis} [{unit}]", title)
        at = np.array(numbers, float)
        axes.vlines(at, 0, percent, BLUE, lw=min(5, 130 / len(at)))
        axes.set_ylim(0)
        if axis == "heading":
            axes.set_xticks(np.arange(0, at.max() + 45, 45))
    else:
        largest = np.argsort(-percent, kind="stable")[:_MOST_BARS]
        figure = _bars([labels[k] for k in largest.tolist()], percent[largest], largest[:0], title, ".1f")
        if others := len(labels) - len(largest):
            caption += f" The {others} not shown do {100 - percent[largest].sum():.0f}% together."
    return Picture(vector(figure), f"Damage by {axis}", caption)


def _is_number(text: str) -> bool:
    return text.replace(".", "", 1).isdecimal()


def _along(results: Results, spot: int, distance: Floats, damage: Floats, aside: Flags) -> Picture:
    line = "weld" if traits(results.spots.kind[spot]).welded else "edge"
    figure, axes = chart_axes(f"distance along the {line} [mm]", "damage")
    limit, own = float(results.fatigue.limit_at(spot)), results.fatigue.damage[spot]
    axes.plot(distance[~aside], damage[~aside], ".", c=BLUE, label="worst at each node")
    axes.plot(distance[aside], damage[aside], "o", c=GREY, mfc="none", ms=3)
    axes.axhline(limit, c=INK, ls="--", lw=0.8, label="limit")
    axes.plot(0, own, "D", c=RED, label="hot spot")
    axes.set_ylim(0, 1.12 * max(damage[np.isfinite(damage)].max(initial=0), limit))
    _legend(axes)
    caption = f"Assessed points within {_ALONG} t, on every plate and face."
    caption += " Rings do not count: the joint's shifted read-out governs there." * bool(aside.any())
    return Picture(vector(figure), f"Damage along the {line}", caption)


def damage_chart(results: Results, rows: Integers) -> Picture:
    """The overview of a stress table, which has no model to draw."""
    shown, fatigue = rows[:30], results.fatigue
    figure, axes = chart_axes("", "damage", left=0.08, width=7.1)
    labels = [_short(id_of(results, spot)) for spot in shown]
    upright, longest = len(shown) > _MOST_SLANTED, max(map(breadth, labels))
    if upright:
        figure.set_figheight(1.7 + 0.065 * longest)
        left, bottom = 0.08, 1 - 1.58 / figure.get_figheight()
    else:
        slant = 0.0065 * longest  # the share of the figure's width that a label reaches back
        left, bottom = max(0.08, slant - 0.02), 0.12 + 2.1 * slant
    axes.set_position((left, bottom, 0.98 - left, 0.92 - bottom))
    at, damage = np.arange(len(shown)), np.nan_to_num(fatigue.damage[shown], posinf=1e9)
    bars = axes.bar(at, damage, 0.62, color=np.where(fatigue.passed[shown], BLUE, RED).tolist())
    limits = fatigue.limit_at(shown)
    texts = [damage_text(value, limit, 2) for value, limit in zip(damage, limits, strict=True)]
    over_the_limit_line = {"fc": "white", "ec": "none", "pad": 0.5}
    axes.bar_label(bars, texts, padding=2, fontsize=6.5, rotation=90 * upright, bbox=over_the_limit_line)
    if fatigue.limits is None:
        axes.axhline(fatigue.damage_limit, c=INK, ls="--", lw=0.8, label="limit")
    else:
        axes.hlines(limits, at - 0.5, at + 0.5, colors=INK, ls="--", lw=0.8, label="limit")
    axes.set_xticks(at, labels, rotation=90 if upright else 28, ha="center" if upright else "right")
    top = (1.4 if upright else 1.15) * max(damage.max(), limits.max())
    axes.set(xlim=(-1, max(len(at), 8)), ylim=(0, top))
    axes.grid(False, axis="x")
    axes.legend(loc="upper right")
    caption = f"The worst {len(shown)} of {len(rows):,} hot spots. " * (len(shown) < len(rows))
    return Picture(vector(figure), "Damage over the design life", f"{caption}Red fails and blue passes.")
