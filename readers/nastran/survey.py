"""A first look at a result file, so that a wrong deck is refused before any work is done."""

from pathlib import Path

import numpy as np

from readers.nastran.bulk import SHELLS, some
from readers.nastran.deck.control import Control
from readers.nastran.loading import NastranResults
from readers.nastran.matching import mismatch, rows_of_batch
from readers.results import Quantity

_SAMPLE = 500  # elements a batch whose values are looked at here; `load` checks all that it returns
_MISSING = 0.2  # with STRESS=ALL, a larger share of shells with no stress means another model


def survey(results: NastranResults, control: Control) -> list[str]:
    """Checks the first case that has shell stress against the model, and returns warnings."""
    if not results.cases:
        return []
    position = next((k for k, case in enumerate(results.cases) if Quantity.CENTRE in case.quantities), 0)
    case, structure = results.cases[position], results.structure
    shells = structure.model.shells
    held, unusable, conflicting = np.zeros((3, len(shells)), bool)
    warnings: list[str] = []
    beams: list[int] = []
    sampled = np.full(len(shells), np.nan)
    with np.errstate(all="ignore"):
        for table in results.tables[position]:
            count = 0
            for batch in table.batches():
                count += len(batch.ids)
                rows = rows_of_batch(structure, table, batch.ids)
                if table.card == "GRID" or not len(rows):
                    continue
                picks = np.arange(0, len(rows), 1 if table.material_axes else len(rows) // _SAMPLE + 1)
                stress = results.values(table, batch, rows, picks, False)[:, 0]
                if table.card not in SHELLS:
                    beams += batch.ids[picks[np.isnan(stress)]].tolist()
                    continue
                size, picked = np.abs(stress).sum(axis=(1, 2)), rows[picks]
                conflicting[picked] |= np.abs(size - sampled[picked]) > 0.01 * size.max()
                held[rows], sampled[picked], unusable[picked] = True, size, ~np.isfinite(size)
            if not count:
                warnings.append(f"{table.path.name}: its {table.card} table cannot be read. Give the op2.")
    if beams:
        warnings.append(
            f"{Path(case.file).name}: the stress of beams such as {some(np.array(beams[:5]))} cannot be "
            "used: it is not a number, or not at known recovery points. Give them a PBAR or PBEAM."
        )
    if Quantity.CENTRE not in case.quantities:
        return warnings

    path, plated = results.tables[position][-1].path, ~np.isnan(shells.thickness)
    start = f"{path.name}, subcase {case.id}"
    if len(missing := shells.ids[plated & ~held]):
        if control.stress_request(case.id).endswith("=ALL") and len(missing) > _MISSING * plated.sum():
            evidence = f"the deck asks for the stress of all shells, but {some(missing)} have none"
            raise mismatch(structure, path, evidence)
        warnings.append(
            f"{start}: shells {some(missing)} have no stress. To assess them, ask for STRESS=ALL."
        )
    if len(lost := shells.ids[plated & unusable]):
        material = any(table.material_axes for table in results.tables[position])
        cause = (
            "it is in material axes (PARAM,OMID), which are not certain for a skewed CQUAD8 or an MCID "
            "that is not rectangular. Give the op2, or solve without OMID"
            if material
            else "it is not a number, or Z1 and Z2 are the same fibre. Check the run and the PSHELL"
        )
        warnings.append(f"{start}: the stress of shells such as {some(lost[:5])} cannot be used: {cause}.")
    if conflicting.any():
        warnings.append(
            f"{start}: shell stress is written more than once, with different values, as design cycles are. "
            "The last is used. Solve the final design on its own to be sure."
        )
    return warnings
