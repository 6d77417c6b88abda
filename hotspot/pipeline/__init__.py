"""The one way through: result files, geometry, extraction, damage."""

import numpy as np

from hotspot.job.schema import Job
from hotspot.pipeline.from_model import assess_run
from hotspot.pipeline.from_table import assess_table
from hotspot.pipeline.inputs import Checksums
from hotspot.pipeline.loading import Allocate, Progress
from hotspot.results import Results
from hotspot.units import parse_units
from readers.errors import InputError
from readers.files import expand, open_run
from readers.stress_table import is_stress_table, read_stress_table


def assess(job: Job, *, allocate: Allocate | None = None, progress: Progress | None = None) -> Results:
    """`allocate(name, shape, dtype)` gives room for the arrays that grow with the load cases."""
    allocate = allocate or (lambda name, shape, dtype: np.empty(shape, dtype))
    progress = progress or (lambda step, done, total: None)
    progress("Reading the model", 0, 1)
    paths = expand(job.model.files, job.path.parent)
    tables = [path for path in paths if is_stress_table(path)]
    if tables and len(tables) < len(paths):
        raise InputError("is a stress table among solver files", tables[0], remedy="Give one or the other.")
    with Checksums() as checksums:
        checksums.add(paths)
        if tables:
            units = parse_units(job.model.units)
            table = read_stress_table(tables, units.millimetres, units.megapascals)
            return assess_table(job, table, checksums, allocate, progress)
        run = open_run(paths, accept=job.model.accept, vtk=job.model.model_dump()["vtk"])
        checksums.add(run.files)
        progress("Reading the model", 1, 1)
        return assess_run(job, run, checksums, allocate, progress)
