"""The order of work: each source gives hot spot stress, the loads and the rule give damage."""

from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

import numpy as np

from hotspot.core.kinds import Status
from hotspot.core.version import VERSION
from hotspot.core.workers import LOCAL, Workers
from hotspot.fatigue.contract import Joints
from hotspot.job.fatigue import TREATMENTS
from hotspot.job.schema import Job
from hotspot.pipeline.damage import assess_blocks
from hotspot.pipeline.grinding import unmet_terms
from hotspot.pipeline.joining import join
from hotspot.pipeline.margins import margin_findings
from hotspot.pipeline.material import with_model_material
from hotspot.readers.arrays import Integers
from hotspot.readers.paths import expand
from hotspot.readers.text import decoding
from hotspot.results import Results
from hotspot.results.service import service_columns
from hotspot.sources import share_files, source_named
from hotspot.sources.contract import (
    Allocate,
    Keep,
    Progress,
    RunContext,
    SpotStress,
    ignore,
    in_memory,
)
from hotspot.sources.inputs import Checksums, unused_cases
from hotspot.sources.selection import check_selections
from hotspot.sources.settings import requested


def assess(
    job: Job,
    *,
    allocate: Allocate | None = None,
    keep: Keep | None = None,
    progress: Progress | None = None,
    earlier: Path | None = None,
    scheduler: str | None = None,
    observe: Callable[[SpotStress], None] = ignore,
) -> Results:
    """Assess the hot spots of every source that the job has.

    `allocate(name, shape, dtype)` gives room for the arrays that grow with the load cases.
    `keep` is handed fields of the results as soon as they are final.
    `earlier` is a store that may hold the same model and stresses; `scheduler` is a Dask address.
    `observe` is shown what each source gives.
    """
    progress = progress or ignore
    paths = expand(job.model.files, job.path.parent)
    with ExitStack() as stack:
        stack.enter_context(decoding(job.model.encoding))
        workers: Workers = LOCAL
        if scheduler is not None:
            from hotspot.pipeline.cluster import connected

            workers = stack.enter_context(connected(scheduler, progress))
        progress("Reading the model", 0, 1)
        checksums = stack.enter_context(Checksums(workers))
        checksums.note(paths)
        if not (earlier and earlier.exists()):  # else their SHA-256 may be known
            checksums.add()  # hashing needs no interpreter, so it has the second core while modules load
        context = RunContext(
            job, checksums, allocate or in_memory, keep or ignore, progress, workers, earlier
        )
        for name, files in share_files(paths).items():
            for supplied in source_named(name).supply(context, files):
                observe(supplied)
                context.results.append(assess_stress(context, name, supplied))
                context.matched.update(k for k, chosen in enumerate(supplied.selections) if chosen.any())
        results = join(context.results)
        check_selections(
            job, [k in context.matched for k in range(len(job.detail))], results.spots, results.ids
        )
        return replace(results, inputs=checksums.finish())


def assess_stress(context: RunContext, source: str, given: SpotStress) -> Results:
    """Damage and life of the hot spots that one source gave."""
    job, approach = context.job, given.approach
    given = with_model_material(job, given)
    context.checksums.add(approach.files)
    fatigue = assess_blocks(
        approach, given.joints, given.stress, given.lacking, context.progress, context.workers
    )
    context.keep({"fatigue": fatigue})
    status = given.status.copy()
    status[np.flatnonzero(np.isnan(fatigue.damage))] = Status.NO_STRESS
    asked = requested(job, given.selections, status == Status.ASSESSED, status == Status.IGNORED)
    review = given.review(fatigue, status, asked)
    unused = unused_cases(given.cases, approach.cases)
    results = Results(
        version=VERSION,
        job=job,
        inputs=(),
        model=given.model,
        welds=given.welds,
        cases=tuple(given.cases[case] for case in approach.cases),
        spots=given.spots,
        ids=given.ids,
        names=given.names,
        name=given.name,
        status=status if review.status is None else review.status,
        requested=asked,
        element_size=np.full(len(status), np.nan) if given.element_size is None else given.element_size,
        listed=review.listed,
        owner=review.owner,
        readout=given.readout,
        samples=given.samples,
        stress=given.stress,
        fatigue=fatigue,
        screening=review.screening,
        findings=(*given.findings, *review.findings, *fatigue.findings),
        warnings=(*job.warnings, *given.warnings, *review.warnings, *fatigue.warnings, *unused),
        skipped=given.skipped,
        origin=given.origin,
        reused=given.reused,
        source=source,
        method=given.method,
        columns=given.columns | review.columns | service_columns(job, fatigue, len(status)),
        trail=given.trail,
        treatment=_treatment(given.joints),
        unmet_terms=unmet_terms(job, given.joints, fatigue),
    )
    return replace(results, findings=(*results.findings, *margin_findings(results, given)))


def _treatment(joints: Joints) -> Integers | None:
    asked = np.array([TREATMENTS.index(keys.treatment or "as-welded") for keys in joints.profiles], np.int8)
    return asked[joints.profile] if asked.any() else None
