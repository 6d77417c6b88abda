"""What each key does. The key guide and the list of keys are made from the same table."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from hotspot.view import fields
from hotspot.view.canvas import Action
from hotspot.view.entry import detail_entry
from hotspot.view.picking import shell_at
from hotspot.view.state import Field, Layer, Plates

if TYPE_CHECKING:
    from hotspot.view.window import Window

Choice = TypeVar("Choice")
_NO_RESULTS = "There are no results: these are solver files. Write a job with hotspot init, and run it."


def _after(choices: Sequence[Choice], current: Choice) -> Choice:
    return choices[(choices.index(current) + 1) % len(choices) if current in choices else 0]


def _set(window: "Window", **changes: Any) -> None:
    window.change(replace(window.stage.state, **changes))


def _filter(window: "Window", **changes: Any) -> None:
    _set(window, filter=replace(window.stage.state.filter, **changes))


def step(window: "Window", by: int) -> None:
    listed, position = window.stage.marks.listed, window.position
    if not len(listed):
        window.note = "The list is empty."
    elif (row := int(listed[np.clip(0 if position is None else position + by, 0, len(listed) - 1)])) == (
        window.stage.state.spot
    ):
        window.note = f"This is the {'last' if by > 0 else 'first'} in the list."
    else:
        window.select(row)


def back(window: "Window") -> None:
    if window.page:
        window.turn_to(None)
    else:
        window.select(None)


def same_node(window: "Window") -> None:
    subject, spot = window.stage.subject, window.stage.state.spot
    if spot is not None:
        rows = subject.order[subject.spots.node[subject.order] == subject.spots.node[spot]].tolist()
        following = _after(rows, spot)
        window.note = f"Hot spot {rows.index(following) + 1} of {len(rows)} at this node."
        window.select(following)


def find(window: "Window") -> None:
    window.typed = ""


def load(window: "Window", other_condition: bool) -> None:
    """The next pair of the condition; or the next condition, at its governing or else its largest pair."""
    stage, results = window.stage, window.stage.subject.results
    if results is None:
        window.note = _NO_RESULTS
        return
    groups, shown = fields.load_groups(results), stage.load
    chosen = governing = fields.governing_load(results, stage.state.spot)
    if shown is not None and other_condition:
        members = np.flatnonzero(groups == _after(np.unique(groups).tolist(), groups[shown]))
        sizes = fields.load_sizes(results, stage.state.spot)[members]
        chosen = governing if governing in members else int(members[sizes.argmax()])
    elif shown is not None:
        chosen = _after(np.flatnonzero(groups == groups[shown]).tolist(), shown)
    _contour(window, stage.state.field or Field.PRINCIPAL, chosen)


def field(window: "Window") -> None:
    state, results = window.stage.state, window.stage.subject.results
    if results is None:
        window.note = _NO_RESULTS
        return
    choices = [each for each in Field if each != Field.MEAN or results.fatigue.pairs]
    if state.spot is None:
        _contour(window, _after([None, *(f for f in choices if f != Field.ALONG)], state.field), state.load)
    else:
        _contour(window, _after(choices, state.field or Field.PRINCIPAL), state.load)


def _contour(window: "Window", chosen: Field | None, load: int | None) -> None:
    shown, results = window.stage.state.filter, window.stage.subject.results
    if shown.layer in (Layer.THICKNESS, Layer.MESH):  # these colour the plating too
        shown = replace(shown, layer=Layer.LIFE, finding=None)
    _set(window, field=chosen, load=load, filter=shown)
    if chosen and results and not window.stage.contour_legend:
        window.note = "The run kept no element stresses for this place."


def layer(window: "Window", which: Layer) -> None:
    if problem := window.stage.subject.lacks(which):
        window.note = f"{problem[0].upper()}{problem[1:]}."
    else:
        _filter(window, layer=Layer.LIFE if window.stage.state.filter.layer == which else which, finding=None)


def only_finding(window: "Window", code: str) -> None:
    _filter(window, finding=None if window.stage.state.filter.finding == code else code)


def kind(window: "Window") -> None:
    present = [None, *np.unique(window.stage.subject.spots.kind).tolist()]
    _filter(window, kind=_after(present, window.stage.state.filter.kind))


def life(window: "Window") -> None:
    if window.stage.subject.results is None:
        window.note = _NO_RESULTS
    else:
        _filter(window, life=_after([None, 1, 2, 4], window.stage.state.filter.life))


def hide(window: "Window") -> None:
    stage, plating = window.stage, window.stage.plating
    if found := window.pointer and shell_at(stage, *window.pointer):
        stage.hide(~plating.shown | (plating.plate == plating.plate[found[0]]))
        window.refresh()
    else:
        window.note = "Point at a plate, and press h."


def unhide(window: "Window") -> None:
    window.stage.hide(np.zeros_like(window.stage.plating.shown))
    _set(window, plates=Plates.SOLID)


def look(window: "Window", axis: int | None) -> None:
    """Along an axis; a second press looks from the other side."""
    toward = None if axis is None else np.eye(3)[axis] * (1 if axis == 2 else -1)
    again = toward is not None and window.stage.eye.toward @ toward > 0.999
    window.stage.frame(-toward if toward is not None and again else toward)
    window.draw_view()


def entry(window: "Window") -> None:
    if (spot := window.stage.state.spot) is None:
        window.note = "Select a hot spot first."
        return
    if window.page != "entry":
        window.tell(detail_entry(window.stage.subject, spot) + "\n")
    window.turn_to("entry")


def save(window: "Window") -> None:
    window.note = f"Wrote {window.save()}"
    window.tell(window.note)


def close(window: "Window") -> None:
    window.closed = True


@dataclass(frozen=True)
class Key:
    names: str  # X keysyms
    cap: str
    brief: str  # in the key guide; empty to leave it out
    meaning: str
    act: Callable[["Window"], None]
    on: Callable[["Window"], object] = lambda window: False


def _layer_key(name: str, which: Layer, brief: str, meaning: str) -> Key:
    return Key(
        name, name, brief, meaning, partial(layer, which=which), lambda w: w.stage.state.filter.layer == which
    )


# fmt: off
KEYS = {
    "Select": [
        Key("Down Right n space", "↓", "next", "the next in the list", partial(step, by=1)),
        Key("Up Left b", "↑", "previous", "the one before", partial(step, by=-1)),
        Key("Next Page_Down", "Page Down", "", "ten on", partial(step, by=10)),
        Key("Prior Page_Up", "Page Up", "", "ten back", partial(step, by=-10)),
        Key("Home", "Home", "", "the worst", partial(step, by=-10**9)),
        Key("Tab", "Tab", "", "another hot spot at the same node", same_node),
        Key("slash KP_Divide", "/", "find", "find an id, a node or a name", find),
        Key("Escape o", "Esc", "overview", "back to the whole model", back),
    ],
    "Stress": [
        Key("c", "c", "condition", "the next loading condition", partial(load, other_condition=True)),
        Key("p", "p", "pair", "its next pair, or load case", partial(load, other_condition=False)),
        Key("f", "f", "field", "principal, along A-A, membrane, bending, mean", field),
    ],
    "Filter": [
        Key("k", "k", "kind", "one kind after another", kind,
            lambda w: w.stage.state.filter.kind is not None),
        Key("l", "l", "life", "failing; under 2, then 4 design lives", life,
            lambda w: w.stage.state.filter.life),
        Key("a", "a", "all points", "list every point, not only details",
            lambda w: _filter(w, every_point=not w.stage.state.filter.every_point),
            lambda w: w.stage.state.filter.every_point),
    ],
    "Show": [
        _layer_key("t", Layer.THICKNESS, "thickness", "plate thickness"),
        _layer_key("m", Layer.MESH, "mesh findings", "findings, and element size"),
        _layer_key("s", Layer.SCREENING, "screening", "coarse places, by membrane stress"),
        Key("e", "e", "", "element edges everywhere", lambda w: _set(w, mesh=not w.stage.state.mesh)),
        Key("g", "g", "see through", "plating: see-through, hidden, solid",
            lambda w: _set(w, plates=_after(list(Plates), w.stage.state.plates)),
            lambda w: w.stage.state.plates != Plates.SOLID),
        Key("h", "h", "hide plate", "hide the plate under the pointer", hide,
            lambda w: not w.stage.plating.shown.all()),
        Key("u", "u", "unhide", "show every plate again", unhide),
        Key("x", "x", "", "cut away what hides the selection, or not",
            lambda w: _set(w, cut=not w.stage.state.cut)),
        Key("r", "r", "", "reset the camera", partial(look, axis=None)),
        *(Key(f"{k + 1} KP_{k + 1}", f"{k + 1}", "", f"look along {'xyz'[k]}", partial(look, axis=k))
          for k in range(3)),
    ],
    "Other": [
        Key("d", "d", "[[detail]]", "print the selection's entry for the job", entry),
        Key("w", "w", "picture", "write a picture beside the results", save),
        Key("i", "i", "", "the run, and its warnings", lambda w: w.turn_to("run")),
        Key("question F1", "?", "all keys", "this list", lambda w: w.turn_to("keys")),
        Key("q", "q", "", "close the window", close),
    ],
}
# fmt: on
BY_NAME = {name.lower(): key for group in KEYS.values() for key in group for name in key.names.split()}
MOUSE = [
    ("Click", "select a marker, a label or a row"),
    ("Drag", "turn; with Shift or another button, pan"),
    ("Wheel", "zoom, or scroll the list and the panel"),
]


def guide(window: "Window") -> list[tuple[str, str, bool, Action]]:
    shown = [key for group in KEYS.values() for key in group if key.brief]
    if window.stage.subject.results is None:
        shown = [key for key in shown if key.cap not in ("c", "p", "f", "l", "s")]
    return [(key.cap, key.brief, bool(key.on(window)), partial(key.act, window)) for key in shown]


def manual() -> dict[str, list[tuple[str, str]]]:
    return {"Mouse": MOUSE, **{title: [(k.cap, k.meaning) for k in group] for title, group in KEYS.items()}}
