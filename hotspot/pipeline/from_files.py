"""From the files that a job names to the assessment that suits them."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from hotspot.job.schema import Job
from hotspot.pipeline.from_model import assess_run
from hotspot.pipeline.from_table import assess_table
from hotspot.pipeline.inputs import Checksums
from hotspot.pipeline.loading import Allocate, Progress
from hotspot.pipeline.reuse import key_of, look_up, reopen, searches_for
from hotspot.pipeline.workers import Workers
from hotspot.results import Results
from hotspot.units import parse_units
from readers.errors import InputError
from readers.files import open_run
from readers.run import Run
from readers.stress_table import is_stress_table, read_stress_table


def assess_files(
    job: Job,
    paths: Sequence[Path],
    earlier: Path | None,
    checksums: Checksums,
    allocate: Allocate,
    progress: Progress,
    workers: Workers,
) -> Results:
    tables = [path for path in paths if is_stress_table(path)]
    if tables and len(tables) < len(paths):
        raise InputError("is a stress table among solver files", tables[0], remedy="Give one or the other.")
    if tables:
        units = parse_units(job.model.units)
        table = read_stress_table(tables, units.millimetres, units.megapascals)
        return assess_table(job, table, checksums, allocate, progress, workers)

    def parse() -> Run:
        return open_run(paths, accept=job.model.accept, vtk=job.model.model_dump()["vtk"])

    key = key_of(job, paths)
    stored = reopen(earlier, key, checksums, parse) if earlier else None
    if stored:
        run, sought = stored.as_run(), stored.origin.sought
    else:
        run = parse()
        searches = searches_for(set(run.files) - set(paths), run.files)
        sought = tuple(look_up(*search) for search in dict.fromkeys(searches))
    checksums.add(run.files)
    vouched = stored or checksums.older(set(run.files) - set(paths))
    progress("Reading the model", 1, 1)
    results = assess_run(job, run, checksums, allocate, progress, workers)
    origin = results.origin and replace(results.origin, key=key if vouched else "", sought=sought)
    return replace(results, origin=origin, reused=stored is not None and stored.parsed is None)
