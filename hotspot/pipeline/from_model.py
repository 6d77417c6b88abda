"""The assessment of a finite element run."""

import numpy as np

from hotspot.damage.approach import prepare
from hotspot.damage.contract import Fatigue
from hotspot.extraction.matrix import build_matrix
from hotspot.findings import Finding, findings_where
from hotspot.geometry.contacts import coincident_nodes
from hotspot.geometry.faults import model_warnings, unjoined
from hotspot.job.schema import Job
from hotspot.kinds import EDGE_KINDS, Kind, Method, Status
from hotspot.pipeline.checks import gradient_findings, rounding_findings
from hotspot.pipeline.fatigue import assess_blocks, joints_of
from hotspot.pipeline.inputs import Checksums, unused_cases
from hotspot.pipeline.layout import Layout, lay_out
from hotspot.pipeline.loading import Allocate, Cases, Extraction, Keep, Probes, Progress, extract
from hotspot.pipeline.magnification import Magnified
from hotspot.pipeline.ranking import rank
from hotspot.pipeline.reuse import Stored, origin_of, source_of
from hotspot.pipeline.screening import MembraneRanges, elements_beside, screen
from hotspot.pipeline.settings import requested, unmet
from hotspot.pipeline.survey import survey
from hotspot.pipeline.wanted import Gaps, wanted_rows
from hotspot.records import distinct, take
from hotspot.results import Results
from hotspot.units import check_units, parse_units
from hotspot.version import VERSION
from hotspot.workers import LOCAL, Workers, meanwhile, outcome
from readers.arrays import Flags, Integers
from readers.errors import InputError
from readers.results import Quantity
from readers.run import Run


def assess_run(
    job: Job,
    run: Run,
    checksums: Checksums,
    allocate: Allocate,
    progress: Progress,
    workers: Workers = LOCAL,
    keep: Keep | None = None,
) -> Results:
    model, units = run.model, parse_units(job.model.units)
    _refuse_unusable(run)
    warnings = [*job.warnings, *run.warnings]
    warnings += check_units(units, model.shells.youngs_modulus, model.shells.thickness, job.path)
    approach = prepare(job, run.cases)
    checksums.add(getattr(approach, "files", ()))
    cases = Cases(run, approach.cases)
    for case in (run.cases[each] for each in cases.chosen):
        if Quantity.CENTRE not in case.quantities:
            raise InputError(
                "it has no shell stress", case.file, f"load case {case.label or case.id}", run.request
            )

    progress("Finding welds", 0, 2)
    if not workers.remote and not isinstance(run.results[0], Stored):
        cases.read_ahead()
    coincident = meanwhile(coincident_nodes, model, units.millimetres)
    found = survey(model, units, job, approach.reading.cruciform != "none")
    progress("Finding welds", 1, 2)
    contacts, probes = meanwhile(unjoined, found.surface, outcome(coincident)), Probes(cases)
    layout = lay_out(found, job, approach.reading, probes.holds)
    del found
    progress("Finding welds", 2, 2)
    places, readout, count = layout.places, layout.readout, len(layout.readout.method)
    spots = places.spots()
    if keep:
        keep({"model": model, "welds": layout.welds, "spots": spots, "readout": readout})
    warnings += model_warnings(layout.surface, job.assessment.fold_angle)

    coarse = layout.status == Status.COARSE
    screened = distinct(elements_beside(places, np.flatnonzero(coarse)))
    wanted, watched, keep_samples = wanted_rows(
        layout, screened, cases, direct=job.assessment.approach != "rule"
    )
    on_edge = np.isin(places.kind[:count], EDGE_KINDS)
    matrix = build_matrix(readout, on_edge, wanted, units.megapascals)
    static = {k for k, case in enumerate(cases.chosen) if run.cases[case].frequency is None}
    ranges = MembraneRanges(screened, wanted[Quantity.CENTRE], getattr(approach, "pairs", ()), static)
    magnified, gaps = (
        Magnified(job, layout, wanted, units.megapascals),
        Gaps(watched, wanted[Quantity.CENTRE]),
    )
    watchers = (ranges, magnified, gaps)
    loose_nodes, loose_warnings = outcome(contacts)
    warnings += loose_warnings
    source, reading = source_of(cases, wanted, workers)
    work = Extraction(source, matrix, wanted)
    stress, samples, lacking, sums = extract(work, keep_samples, watchers, allocate, progress, reading)
    del matrix, work
    warnings += gaps.warnings(run, cases)

    joints = joints_of(
        take(places, slice(count)), units.millimetres, layout.profiles, layout.settings.profile[:count]
    )
    fatigue = assess_blocks(approach, joints, stress, lacking, progress, workers)
    if keep:
        keep({"fatigue": fatigue})
    screening = screen(places, coarse, ranges, units.megapascals, magnified.toes, magnified.outcome(approach))
    status = layout.status.copy()
    status[:count][np.isnan(fatigue.damage)] = Status.NO_STRESS
    asked = requested(job, layout.selections, status == Status.ASSESSED, status == Status.IGNORED)
    warnings += unmet(job, layout.selections, asked)
    ranked = meanwhile(_table, layout, fatigue, status, asked)
    steep = gradient_findings(readout, on_edge, fatigue, samples)
    listed, owner, ranking_findings = outcome(ranked)
    findings = [
        *findings_where(
            lacking,
            "no-stress",
            "not assessed: stress is missing or NaN in an element that it needs",
            run.request,
        ),
        *layout.findings,
        *_loose(layout, loose_nodes),
        *steep,
        *rounding_findings(readout, fatigue, samples, units.megapascals),
        *ranking_findings,
        *fatigue.findings,
    ]
    if not fatigue.pairs and (readout.method == Method.SINGLE_POINT).any():
        warnings.append(
            "The stress gradient at single-point hot spots is not checked in a direct calculation "
            '(BV NI 611 Sec 5 [3.2.5]). Prefer method = "extrapolate".'
        )
    return Results(
        version=VERSION,
        job=job,
        inputs=checksums.finish(),
        model=model,
        welds=layout.welds,
        cases=tuple(run.cases[case] for case in cases.chosen),
        spots=spots,
        ids=layout.tags.ids,
        names=layout.names,
        name=layout.settings.name,
        status=status,
        requested=asked,
        element_size=layout.size,
        listed=listed,
        owner=owner,
        readout=readout,
        samples=samples,
        stress=stress,
        fatigue=fatigue,
        screening=screening,
        findings=tuple(findings),
        warnings=(*warnings, *magnified.warnings, *fatigue.warnings, *unused_cases(run.cases, cases.chosen)),
        skipped=run.skipped,
        origin=origin_of(cases, probes, sums),
    )


def _refuse_unusable(run: Run) -> None:
    shells = run.model.shells
    if not len(shells):
        raise InputError("the model has no shell elements", run.files[0], remedy="Give a shell model's deck.")
    if not (shells.thickness > 0).any():
        remedy = "Give the deck with its shell properties. Laminates cannot be assessed."
        raise InputError("no shell has a thickness", run.files[0], remedy=remedy)
    if not run.cases:
        raise InputError(
            "there is no shell stress", run.files[0], remedy=f"Add the result file. {run.request}"
        )


def _loose(layout: Layout, nodes: Integers) -> list[Finding]:
    return findings_where(
        np.isin(layout.places.node, nodes) & (layout.status == Status.ASSESSED),
        "not-joined",
        "plates touch here without sharing nodes, so a weld may be missed or taken for an edge",
        "Connect the meshes if the plates are welded.",
    )


def _table(
    layout: Layout, fatigue: Fatigue, status: Integers, asked: Flags
) -> tuple[Flags, Integers, list[Finding]]:
    places, name = layout.places, layout.settings.name
    rest = (0, len(places) - len(fatigue.damage))
    damage, passed = np.pad(fatigue.damage, rest, constant_values=np.nan), np.pad(fatigue.passed, rest)
    listed, owner, findings = rank(layout.lines, places, damage, passed, name, layout.tags.added_by >= 0)
    # Of what is wanted but unassessed, one row for each detail, and one for each line.
    rows = np.flatnonzero(asked | (status == Status.NO_STRESS))
    place = np.where(np.isin(places.kind, (Kind.WELD_LINE, Kind.FREE_EDGE)), places.line, places.node)
    groups = np.stack([name[rows], status[rows], places.kind[rows], place[rows]])
    listed[rows[np.unique(groups, axis=1, return_index=True)[1]]] = True
    return listed, owner, findings
