"""What stands beside the verdict: the passes that rest on a default, on shakedown or on a low stress."""

from dataclasses import replace

import numpy as np

from hotspot.core.kinds import Status
from hotspot.fatigue.contract import RESTS_ON
from hotspot.results import Results
from hotspot.results.service import service_notes
from hotspot.results.verdict import counted, statuses


def reservations(results: Results) -> list[str]:
    """What the job's age and limits do to the meaning of a life, and then `narrow_passes`."""
    return [*service_notes(results), *narrow_passes(results)]


def narrow_passes(results: Results, brief: bool = False) -> list[str]:
    """A sentence for each such assumption, with the shortest life under its severer reading. Worst first.

    `brief` leaves out the clause and the remedy.
    """
    assessed, found = statuses(results) == Status.ASSESSED, []
    for finding in (each for each in results.findings if each.code.startswith(RESTS_ON)):
        positions = np.flatnonzero(assessed[finding.spots])
        if len(positions):
            worst = int(positions[finding.values["value"][positions].argmin()])
            place = results.ids[finding.spots[worst]].decode()
            if len(positions) > 1:
                place += f", the worst of {counted(len(positions), 'such point')}"
            text = (replace(finding, clause="", remedy="") if brief else finding).message(worst)
            found.append((finding.values["value"][worst], f"At {place}, {text}"))
    return [text for _, text in sorted(found)]
