"""From a solver's run to hot spot stress."""

import numpy as np

from hotspot.core.findings import Finding, findings_where
from hotspot.core.kinds import Status
from hotspot.core.records import distinct, take
from hotspot.core.units import check_units, parse_units
from hotspot.details import on_edge
from hotspot.fatigue.contract import Approach
from hotspot.loads import prepare
from hotspot.readers.arrays import Integers
from hotspot.readers.errors import InputError
from hotspot.readers.results import Quantity
from hotspot.readers.run import Run
from hotspot.readout.matrix import build_matrix
from hotspot.sources.contract import RunContext, SpotStress, joints_of
from hotspot.sources.selection import asks_for_ends
from hotspot.sources.shells.edge_check import EdgeCheck, read_again
from hotspot.sources.shells.find_hot_spots import FoundHotSpots
from hotspot.sources.shells.load_cases import Cases, Extraction, Probes, Values, extract
from hotspot.sources.shells.magnification import Magnified
from hotspot.sources.shells.margins import shell_margins
from hotspot.sources.shells.other_joints import undeclared_tubes
from hotspot.sources.shells.planning import keep, planned_read_out
from hotspot.sources.shells.readout_plan import ReadOutPlan
from hotspot.sources.shells.reuse import StoredRun, cases_and_readers, origin_of
from hotspot.sources.shells.review import ShellReview
from hotspot.sources.shells.rows_to_load import Gaps, rows_to_load
from hotspot.sources.shells.screening import MembraneRanges, elements_beside


def shell_stress(
    context: RunContext, run: Run, approach: Approach | None = None, found: FoundHotSpots | None = None
) -> SpotStress:
    """Find the hot spots of the model, and read their stress in each load case that the job needs.

    A sub-model brings the coarse run's `approach`, and those of its hot spots that are wanted.
    """
    job, progress, workers = context.job, context.progress, context.workers
    model, units = run.model, parse_units(job.model.units)
    _refuse_unusable(run)
    warnings = list(run.warnings)
    warnings += check_units(units, model.shells.youngs_modulus, model.shells.thickness, job.path)
    approach = approach or prepare(job, run.cases)
    context.checksums.add(approach.files)
    cases = Cases(run, approach.cases)
    for case in (run.cases[each] for each in cases.chosen):
        if Quantity.CENTRE not in case.quantities:
            raise InputError(
                "it has no shell stress", case.file, f"load case {case.label or case.id}", run.request
            )

    progress("Finding welds", 0, 2)
    if not workers.remote and not isinstance(run.results[0], StoredRun):
        cases.read_ahead()
    probes = Probes(cases)
    planned = planned_read_out(context, cases, approach.reading, probes, found)
    plan = planned.plan
    edges = EdgeCheck(plan, probes.holds)
    progress("Finding welds", 2, 2)
    sites, readout, count = plan.sites, plan.readout, len(plan.readout.method)
    spots = sites.spots()
    context.keep({"model": model, "welds": plan.welds, "spots": spots})
    warnings += planned.warnings

    coarse = plan.status == Status.COARSE
    screened = distinct(elements_beside(sites, np.flatnonzero(coarse)))
    also = edges.rows()
    if asks_for_ends(job) and approach.pairs:  # read in one pass with the shells, and kept for the next run
        also[Quantity.BEAM] = np.arange(len(model.beams))
    wanted, watched, keep_samples = rows_to_load(
        plan, screened, also, cases, direct=job.assessment.approach != "rule"
    )
    along_edge = on_edge(sites.kind[:count])
    matrix = build_matrix(readout, along_edge, wanted, units.megapascals)
    static = {k for k, case in enumerate(cases.chosen) if run.cases[case].frequency is None}
    ranges = MembraneRanges(screened, wanted[Quantity.CENTRE], approach.pairs, static)
    magnified, gaps = (
        Magnified(job, plan, wanted, units.megapascals),
        Gaps(watched, wanted[Quantity.CENTRE]),
    )
    edges.watch.expect(wanted)
    watchers = (ranges, magnified, gaps, edges.watch)
    tubular, of_tubes = undeclared_tubes(job, plan.surface, plan.lines, spots, plan.status != Status.IGNORED)
    warnings += of_tubes
    loaded, reading = cases_and_readers(cases, wanted, workers)
    work = Extraction(loaded, matrix, wanted)
    stress, samples, lacking, sums = extract(
        work, keep_samples, watchers, context.allocate, progress, reading
    )
    del matrix, work

    def values_of(case: int) -> Values:
        if not samples:
            return loaded.load(loaded.chosen[case], wanted)
        return {Quantity(name): each.values[case] for name, each in samples.items()}

    if corrected := edges.corrected(units.megapascals):
        plan, readout = corrected, corrected.readout
        lacking = read_again(plan, wanted, units.megapascals, values_of, stress)
    context.keep({"readout": readout})
    if samples and found is None:  # without them the next run parses the files anyway
        keep(context, planned)
    warnings += gaps.warnings(run, cases)

    missing = findings_where(
        lacking,
        "no-stress",
        "not assessed: stress is missing or NaN in an element that it needs",
        run.request,
    )
    return SpotStress(
        approach=approach,
        cases=run.cases,
        spots=spots,
        ids=plan.tags.ids,
        names=plan.names,
        name=plan.settings.name,
        status=plan.status,
        selections=plan.selections,
        joints=joints_of(
            take(sites, slice(count)), units.millimetres, plan.profiles, plan.settings.profile[:count]
        ),
        stress=stress,
        lacking=lacking,
        review=ShellReview(job, plan, approach, samples, ranges, magnified, wanted, values_of),
        findings=[*missing, *plan.findings, *_loose(plan, planned.loose_nodes), *tubular],
        warnings=warnings,
        margins=shell_margins(plan),
        model=model,
        welds=plan.welds,
        element_size=plan.size,
        readout=readout,
        samples=samples,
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


def _loose(plan: ReadOutPlan, nodes: Integers) -> list[Finding]:
    return findings_where(
        np.isin(plan.sites.node, nodes) & (plan.status == Status.ASSESSED),
        "not-joined",
        "plates touch here without sharing nodes, so a weld may be missed or taken for an edge",
        "Connect the meshes if the plates are welded.",
    )
