"""What the window shows: the results of a run, or the welds found in solver files."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from os import PathLike, fspath
from pathlib import Path

import numpy as np

from hotspot.core.findings import Finding
from hotspot.core.kinds import Kind, Status
from hotspot.core.units import likely_units, parse_units
from hotspot.details.ids import SUB_MODEL
from hotspot.mesh.spots import HotSpots, Welds
from hotspot.present.explain import find_hot_spot
from hotspot.present.longitudinals import longitudinal_lives
from hotspot.present.pictures.state import Layer
from hotspot.readers.arrays import Flags, Floats, Integers, Numbers
from hotspot.readers.errors import InputError
from hotspot.readers.model import Model, Shells
from hotspot.results import Results
from hotspot.results.reservations import narrow_passes
from hotspot.results.service import service_notes
from hotspot.results.verdict import counted, overruled, ranking, statuses, verdict
from hotspot.store.arrays import StoredArray
from hotspot.store.folder import STORE
from hotspot.store.results_file import is_foreign, open_results

Viewable = Results | str | PathLike[str] | Sequence[str | PathLike[str]]
_ALONG_BEAM = 300.0  # mm


@dataclass(frozen=True)
class DisplayedModel:
    title: str
    model: Model
    millimetres: float  # in one unit of the model's length
    welds: Welds
    spots: HotSpots
    ids: Numbers
    status: Integers  # without results, ASSESSED stands for a mesh that is fine enough
    element_size: Floats  # mm
    findings: tuple[Finding, ...]
    warnings: tuple[str, ...]
    results: Results | None = None
    folder: Path = Path()  # where pictures are saved

    def id(self, spot: int) -> str:
        return str(self.ids[spot].decode())

    def name(self, spot: int) -> str:
        return self.results.names[self.results.name[spot]] if self.results else ""

    def assessed(self, spot: int) -> Results | None:
        """The results, if they hold a life for this hot spot."""
        return self.results if self.status[spot] == Status.ASSESSED else None

    def find(self, id: str) -> int:
        if self.results:
            return find_hot_spot(self.results, id)
        if not len(rows := np.flatnonzero(self.ids == id.strip().upper().encode())):
            example = f", such as {self.id(int(self.order[0]))}" if len(self.ids) else ""
            raise InputError(f'no hot spot has the id "{id}"', remedy=f"Take one from the window{example}.")
        return int(rows[0])

    def refinable(self, spot: int) -> bool:
        """Whether a sub-model could give it a life. A free edge needs radii that a coarse mesh lacks."""
        coarse = self.status[spot] in (Status.COARSE, Status.HIDDEN_WELD)
        on_shells = self.results is not None and self.results.home(spot)[0] is self.results
        return coarse and on_shells and bool(self.spots.kind[spot] != Kind.FREE_EDGE)

    def heir(self, spot: int) -> int | None:
        """The sub-model's hot spot that stands for this coarse one, or else the worst there."""
        rows = np.flatnonzero(self.ids == self.ids[spot] + SUB_MODEL)
        return int(rows[0]) if len(rows) else self.worst_at(self.spots.position[spot])

    def worst_at(self, point: Floats) -> int | None:
        """Of the hot spots that are read from shells there, and count in the verdict."""
        here = np.linalg.norm(self.spots.position - point, axis=1) * self.millimetres < 1
        here &= (self.status == Status.ASSESSED) & ~self.superseded & (self.spots.kind != Kind.STIFFENER_END)
        return int(self.order[here[self.order].argmax()]) if here.any() else None

    @property
    def has_mesh(self) -> bool:
        return len(self.model.shells) > 0

    @cached_property
    def has_ends(self) -> bool:
        """Of longitudinals."""
        return bool((self.spots.kind == Kind.STIFFENER_END).any())

    @cached_property
    def on_beam(self) -> Flags:
        """The ends of longitudinals that lie on a beam of the model."""
        return (self.spots.kind == Kind.STIFFENER_END) & (self.spots.toward >= 0)

    @cached_property
    def anchors(self) -> Floats:
        """(n, 3) where the markers are drawn. The two ends at a frame each move a little onto their beam."""
        if not self.on_beam.any():
            return self.spots.position
        anchors, rows = self.spots.position.astype(float), np.flatnonzero(self.on_beam)
        along = self.model.coordinates[self.spots.toward[rows]] - anchors[rows]
        share = np.minimum(0.4, _ALONG_BEAM / self.millimetres / np.linalg.norm(along, axis=1))
        anchors[rows] += share[:, None] * along
        return anchors

    def lacks(self, layer: Layer) -> str | None:
        """Why this cannot be shown, if it cannot."""
        if layer == Layer.SCREENING and self.results is None:
            return "screening needs the results of a run, and these are solver files"
        if layer != Layer.LIFE and not self.has_mesh:
            return f"{layer} needs a model, and these results are of tables"
        return None

    def opening_layer(self, asked: Layer = Layer.LIFE) -> Layer:
        """The layer to open on: the screening in place of lives, where nothing could be assessed."""
        screening = self.results.screening if self.results else None
        only_screened = screening and len(screening.spot) and not (self.status == Status.ASSESSED).any()
        return Layer.SCREENING if asked == Layer.LIFE and only_screened else asked

    def replaced(self) -> Path | None:
        """The store that the results came from, if it no longer holds them."""
        if self.results and isinstance(stress := self.results.stress, StoredArray):
            try:
                stress[:0]
            except InputError:
                return stress.path
        return None

    @cached_property
    def superseded(self) -> Flags:
        """Weld line points that would fail, beside a joint whose shifted read-out governs the verdict."""
        found = np.zeros(len(self.ids), bool)
        if results := self.results:
            found[: len(results.fatigue.passed)] = ~results.fatigue.passed
            found &= overruled(results)
        return found

    @cached_property
    def order(self) -> Integers:
        """Every hot spot, worst first; without results, the finely meshed first."""
        return ranking(self.results, all=True) if self.results else np.argsort(self.status, kind="stable")

    @cached_property
    def headline(self) -> tuple[str, str]:
        """The verdict's word, and the rest of its line."""
        if self.results:
            word, _, rest = str(verdict(self.results)).partition(": ")
            return word, rest
        lines, fine = len(np.unique(self.welds.line)), int((self.status == Status.ASSESSED).sum())
        return "NOT ASSESSED", (
            f"{counted(lines, 'weld line')} and {counted(len(self.spots), 'point')} found; the mesh is fine "
            f"enough at {fine:,}. For lives, write a job with hotspot init."
        )

    @cached_property
    def reservation(self) -> str:
        """The gravest of the sentences that stand beside the verdict, and how many more there are."""
        texts = [*narrow_passes(self.results, True), *service_notes(self.results)] if self.results else []
        if len(texts) > 1:
            return f"{texts[0]} Press i for {len(texts) - 1} more."
        return texts[0] if texts else ""


def of_results(results: Results, folder: Path = Path()) -> DisplayedModel:
    """Without a model, there are only the figures of the ends of longitudinals to show."""
    if results.model is None and longitudinal_lives(results) is None:
        raise InputError(
            "these results are of a stress table, so there is no model to show",
            remedy="See hotspots.csv, `hotspot explain` or `hotspot report`.",
        )
    return DisplayedModel(
        title=Path(results.inputs[0].path).name if results.inputs else results.job.path.name,
        model=results.model or _no_model(),
        millimetres=parse_units(results.job.model.units).millimetres,
        welds=results.welds or Welds(np.zeros((0, 2), int), np.zeros(0, int), np.zeros(0, int)),
        spots=results.spots,
        ids=results.ids,
        status=statuses(results),
        element_size=results.element_size,
        findings=results.findings,
        warnings=results.warnings,
        results=results,
        folder=folder,
    )


def _no_model() -> Model:
    rows, corners, sizes = np.zeros(0, int), np.zeros((0, 4), int), np.zeros(0)
    return Model(rows, np.zeros((0, 3)), Shells(rows, corners, corners, sizes, rows, sizes))


def open_displayed_model(source: Viewable) -> DisplayedModel:
    if isinstance(source, Results):
        return of_results(source)
    paths = [Path(each) for each in ([source] if isinstance(source, str | PathLike) else source)]
    for path in paths:
        if path.suffix.lower() == ".toml":
            raise InputError("is a job", path, remedy="Assess it with `hotspot run`, and give that folder.")
        if _is_run(path):
            if len(paths) > 1:
                raise InputError("is a run, which is shown by itself", path, remedy="Give it alone.")
            return of_results(open_results(path), path if path.is_dir() else path.parent)
    return _of_files(paths)


def _is_run(path: Path) -> bool:
    import h5py

    if path.is_dir() or (path.is_file() and h5py.is_hdf5(path) and not is_foreign(path)):
        return True
    return path.name == STORE and not is_foreign(path)  # missing or damaged: the store says which


def _of_files(paths: list[Path]) -> DisplayedModel:
    from hotspot.details.mesh_limits import coarse_findings
    from hotspot.job.details import FOLD_ANGLE
    from hotspot.mesh.faults import model_warnings, unjoined
    from hotspot.sources.contents import read_contents
    from hotspot.sources.shells.find_hot_spots import find_hot_spots

    contents = read_contents([fspath(path) for path in paths])
    if contents.run is None or not len(contents.run.model.shells):
        problem = "has no shell elements" if contents.run else "is a stress table, which has no model to show"
        raise InputError(problem, contents.files[0], remedy="Give a shell model's deck.")
    model = contents.run.model
    plates = model.shells.thickness[model.shells.thickness > 0]
    units = likely_units(model) or ("m-Pa" if len(plates) and np.median(plates) < 0.5 else "mm-MPa")
    found = find_hot_spots(model, parse_units(units))
    spots = found.spots
    return DisplayedModel(
        title=contents.files[0].name,
        model=model,
        millimetres=parse_units(units).millimetres,
        welds=found.welds,
        spots=spots,
        ids=found.tags.ids,
        status=found.status,
        element_size=found.size,
        findings=tuple(coarse_findings(spots, found.size, found.status == Status.COARSE)),
        warnings=(
            f"Lengths are taken to be in {units.partition('-')[0]}, going by the plating. A job states them.",
            *contents.warnings,
            *model_warnings(found.surface, FOLD_ANGLE),
            *unjoined(found.surface)[1],
        ),
    )
