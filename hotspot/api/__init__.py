"""The functions behind `import hotspot`."""

from collections.abc import Callable, Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from hotspot.core.atomic import protect
from hotspot.core.interrupts import uninterrupted
from hotspot.job.load import load_job
from hotspot.job.schema import Job
from hotspot.present.tables import csv
from hotspot.readers.errors import InputError
from hotspot.results import Results
from hotspot.store.folder import REPORTS, SCREENING, STORE, TABLE, publishing
from hotspot.store.results_file import drafting, is_foreign

WAITING = "Waiting for another run in the same folder"


def run(
    job: Job | str | PathLike[str] | Mapping[str, Any],
    out: str | PathLike[str] | None = None,
    *,
    all: bool = False,
    progress: Callable[[str, int, int], None] | None = None,
    reuse: bool = True,
    scheduler: str | None = None,
) -> Results:
    """Assess a job, and return all that was found. Bad input raises InputError.

    Args:
        job: A job file, a dictionary of the same shape, or what `load_job` returned.
        out: The folder for results.h5 and the tables. Without it nothing is written.
        all: List every point in hotspots.csv, not only the details.
        progress: Called with (step, done, total).
        reuse: If `out` holds a run of the same, unchanged solver files, take its model and stresses in
            place of parsing the files again.
        scheduler: The address of a Dask cluster to work on.

    In the folder that `hotspot demo` makes:

    >>> import hotspot
    >>> results = hotspot.run("job.toml")
    >>> len(results.model.shells), len(results.cases)
    (6606, 8)
    """
    job = _saying_what_it_leaves(job if isinstance(job, Job) else load_job(job))
    with uninterrupted():
        from hotspot.pipeline import assess

    if out is None:
        return assess(job, progress=progress, scheduler=scheduler)
    folder, tell = Path(out), progress or (lambda step, done, total: None)
    targets = [folder / name for name in (STORE, TABLE, SCREENING, *REPORTS)]
    protect(
        targets, [job.path, *(job.path.parent / text for text in _texts(job.model_dump(exclude={"text"})))]
    )
    if is_foreign(folder / STORE):
        raise InputError("is another program's file", folder / STORE, remedy="Choose another --out.")
    with publishing(folder, lambda: tell(WAITING, 0, 1)) as scratch:
        with drafting(scratch / STORE) as draft:

            def step(name: str, done: int, total: int) -> None:
                draft.check()
                tell(name, done, total)

            earlier = folder / STORE if reuse else None
            results = assess(
                job,
                allocate=draft.allocate,
                keep=draft.keep,
                progress=step,
                earlier=earlier,
                scheduler=scheduler,
            )
            protect(targets, [each.path for each in results.inputs])
            step("Writing", 0, 2)
            results = draft.finish(results, folder / STORE)
            step("Writing", 1, 2)  # the tables are made while the store is written
            csv.write_hotspots(results, scratch / TABLE, all)
            if results.screening is not None and results.model is not None:
                csv.write_screening(results, scratch / SCREENING)
        tell("Writing", 2, 2)
    return results


def _saying_what_it_leaves(job: Job) -> Job:
    others = (("crack", job.crack, "crack"), ("design_wave", job.design_wave, "design-waves"))
    notes = [
        f"A run leaves out [[{table}]]. For that, use `hotspot {command}`."
        for table, entries, command in others
        if entries
    ]
    return (
        job.model_copy(update={"warnings": tuple(dict.fromkeys([*job.warnings, *notes]))}) if notes else job
    )


def _texts(value: Any) -> Iterator[str]:
    """Every string in a job, since any of them may name a file."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | tuple | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _texts(item)
