"""Sub-models outside a run: all of a job's, to be exported."""

from collections.abc import Iterator
from dataclasses import dataclass

from hotspot.core.units import parse_units
from hotspot.core.workers import LOCAL
from hotspot.job.details import Detail
from hotspot.job.schema import Job
from hotspot.loads import prepare
from hotspot.pipeline import assess_stress
from hotspot.readers.errors import InputError
from hotspot.readers.loading import read_loading
from hotspot.readers.paths import expand
from hotspot.readers.run import Run
from hotspot.sources import share_files, source_named
from hotspot.sources.contract import Progress, RunContext, ignore
from hotspot.sources.inputs import Checksums
from hotspot.sources.selection import asks_for_sub_models
from hotspot.sources.submodels.choice import choose, name_of
from hotspot.sources.submodels.pieces import piece_of
from hotspot.sources.submodels.reading import restated_details
from hotspot.sources.submodels.supply import STEP
from hotspot.submodel.contract import NotRefined, Place, SubModel
from hotspot.submodel.refinement import attempt
from hotspot.submodel.tasks import tasks


@dataclass(frozen=True)
class Refined:
    name: str  # as in the column sub_model
    run: Run  # the coarse one
    place: Place
    cases: tuple[int, ...]  # positions in `run.cases` of the sub-model's cases
    ids: tuple[str, ...]  # of the coarse hot spots that were asked for there
    restated: tuple[Detail, ...]  # the job's entries, for the hot spots of the sub-model
    outcome: SubModel | NotRefined


def sub_models(job: Job, progress: Progress = ignore) -> Iterator[Refined]:
    """Each place that the job refines, solved and checked as in a run. Raises InputError."""
    files = share_files(expand(job.model.files, job.path.parent))["shells"]
    if not asks_for_sub_models(job) or not files:
        remedy = "Give a coarse model's files, and refine = true in a [[detail]] or [refine] worst."
        raise InputError("it asks for no sub-model of a shell model", job.path, remedy=remedy)
    with Checksums() as checksums:
        context = RunContext(job, checksums, progress=progress)
        results = assess_stress(context, "shells", next(source_named("shells").supply(context, files)))
    run, units = context.solver_run, parse_units(job.model.units)
    assert run is not None
    choice, approach = choose(job, run.model, results), prepare(job, run.cases)
    cases = tuple(sorted(approach.cases))
    found, places = choice.found, choice.places
    progress(STEP, 0, len(places))
    work = tasks(run, read_loading(run), cases, places, units.megapascals)
    outcomes = LOCAL.map(lambda _, task: attempt(task), None, work)
    for done, (place, outcome) in enumerate(zip(places, outcomes, strict=True)):
        spots, restated = choice.spots_of(place), []
        if isinstance(outcome, SubModel):
            try:
                restated = restated_details(job, approach, choice, place, piece_of(outcome, cases))
            except InputError as error:  # a declaration that fits the coarse mesh only
                outcome = NotRefined(f"in the sub-model, {error.problem}", error.remedy)
        yield Refined(
            name=name_of(place, run.model, units.millimetres),
            run=run,
            place=place,
            cases=cases,
            ids=tuple(each.decode() for each in found.tags.ids[spots]),
            restated=tuple(restated),
            outcome=outcome,
        )
        progress(STEP, done + 1, len(places))
