"""The section with each longitudinal coloured by its shortest life, and longitudinals against frames.

Each function draws on the figure that it is given, or on a new one. Nothing here needs a display.
"""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from hotspot.present.longitudinals import LongitudinalLives
from hotspot.present.pictures.colours import GREY, INK, LIFE, WHITE, life_band, life_legend
from hotspot.readers.arrays import Flags, Floats

_WIDTH = 7.2  # inches
_MOST_ROWS, _MOST_COLUMNS = 64, 24  # that are each labelled, and have their life written in


def _colours(life: Floats, passed: Flags, design_life: float) -> Floats:
    """(..., 3) from 0 to 1; grey where there is no life."""
    bands = LIFE[life_band(np.nan_to_num(life), passed, design_life)]
    return np.where(np.isnan(life)[..., None], GREY, bands) / 255


def _short_life(life: float) -> str:
    """Rounded down, so that a life just short of the design life does not show as it."""
    if life >= 1000:
        return ">999"
    return f"{np.floor(life):.0f}" if life >= 10 else f"{np.floor(life * 10) / 10:.1f}"


def _axes(lives: LongitudinalLives, figure: Figure | None, height: float) -> tuple[Figure, Axes]:
    figure = figure or Figure((_WIDTH, height))
    figure.set_layout_engine("constrained")
    legend = life_legend(lives.design_life, bool((np.isnan(lives.life) & (lives.spot >= 0)).any()), False)
    patches = [Patch(color=tuple(np.divide(colour, 255)), label=words) for colour, words in legend.entries]
    figure.legend(
        handles=patches, title=legend.title, loc="outside right upper", frameon=False, alignment="left"
    )
    return figure, figure.add_subplot()


def section_figure(lives: LongitudinalLives, figure: Figure | None = None) -> Figure:
    """Looking forward. In data coordinates, longitudinal k lies at `lives.place[k]`."""
    points = np.vstack([lives.place, lives.plating.reshape(-1, 2)])
    points = points[np.isfinite(points).all(axis=1)]
    breadth, depth = np.ptp(points, axis=0) + 1.0 if len(points) else (1.0, 1.0)
    figure, axes = _axes(lives, figure, float(np.clip(5.3 * depth / breadth + 0.6, 2.0, 4.2)))
    axes.add_collection(
        LineCollection(list(lives.plating), colors=[tuple(np.divide(GREY, 255))], linewidths=0.7)
    )
    life, passed = lives.of_worst(lives.life), lives.of_worst(lives.passed)
    colours, fails = _colours(life, passed, lives.design_life), ~passed & np.isfinite(life)
    size = float(np.clip(4000 / len(life), 9, 42))
    for marker, chosen in (("o", ~fails), ("D", fails)):  # the shape tells the verdict in a grey print too
        y, z = lives.place[chosen].T
        axes.scatter(y, z, size, colours[chosen], marker=marker, edgecolors="white", lw=0.4, zorder=3)
    centre = points.mean(axis=0) if len(points) else np.zeros(2)
    for k in np.argsort(life)[:1]:
        if np.isfinite([life[k], *lives.place[k]]).all():
            inward = np.where(lives.place[k] > centre, 1, -1) * [1, -1]
            axes.annotate(
                f"{lives.longitudinals[k]}: {_short_life(life[k])} years",
                tuple(lives.place[k]),
                tuple(inward * [44, 16]),
                textcoords="offset points",
                ha="left" if inward[0] > 0 else "right",
                va="center",
                parse_math=False,
                arrowprops={"arrowstyle": "-", "lw": 0.5},
                bbox={"fc": "white", "ec": "none", "pad": 1, "alpha": 0.85},
            )
    axes.set(xlabel="y, to port [m]", ylabel="z [m]")
    axes.set_aspect("equal", "datalim")
    axes.invert_xaxis()
    return figure


def matrix_figure(lives: LongitudinalLives, figure: Figure | None = None) -> Figure:
    """In data coordinates, longitudinal k at frame j is the unit square about (j, k)."""
    rows, columns = lives.spot.shape
    figure, axes = _axes(lives, figure, float(np.clip(0.8 + 0.135 * rows, 2.0, 9.0)))
    colours = _colours(lives.life, lives.passed, lives.design_life)
    colours[lives.spot < 0] = 1.0
    roomy = rows <= _MOST_ROWS and columns <= _MOST_COLUMNS
    edges = np.arange(columns + 1) - 0.5, np.arange(rows + 1) - 0.5
    axes.pcolormesh(*edges, colours, edgecolors="white" if roomy else "none", lw=0.6, rasterized=not roomy)
    for k, j in np.argwhere(np.isfinite(lives.life)) if roomy else ():
        ink = np.divide(WHITE if colours[k, j] @ [0.3, 0.6, 0.1] < 0.5 else INK, 255)
        weight = "normal" if lives.passed[k, j] else "bold"
        axes.text(
            j,
            k,
            _short_life(lives.life[k, j]),
            ha="center",
            va="center_baseline",
            c=ink,
            size=6.5,
            weight=weight,
        )
    for axis, labels, most in (
        (axes.xaxis, lives.frames, _MOST_COLUMNS),
        (axes.yaxis, lives.longitudinals, _MOST_ROWS),
    ):
        step = -(-len(labels) // most)
        axis.set_ticks(
            range(0, len(labels), step), [label[:28] for label in labels[::step]], parse_math=False
        )
    axes.tick_params(length=0, top=False, labeltop=True, labelbottom=False, labelsize=6.5)
    axes.tick_params("x", labelrotation=90 if columns > 9 else 0)
    axes.invert_yaxis()
    axes.grid(False)
    axes.set_frame_on(False)
    return figure
