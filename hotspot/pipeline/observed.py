"""A run whose inputs to the damage sums are kept, for calculations that go on from one of its hot spots."""

from dataclasses import dataclass

import numpy as np

from hotspot.core.folders import results_folder
from hotspot.core.kinds import Status
from hotspot.fatigue.contract import Joints
from hotspot.fatigue.principal import averaged_sides, flange_factor, mean_of_sides
from hotspot.job.schema import Job
from hotspot.pipeline import assess
from hotspot.readers.arrays import Numbers
from hotspot.readers.errors import InputError
from hotspot.results import Results
from hotspot.results.search import find_hot_spot
from hotspot.sources.contract import Progress, SpotStress
from hotspot.store.folder import STORE


@dataclass(frozen=True)
class ObservedSpot:
    results: Results  # of its own source
    given: SpotStress
    row: int

    @property
    def joints(self) -> Joints:
        """Of this hot spot alone."""
        return self.given.joints.of_rows(np.array([self.row]))

    def sides(self) -> dict[str, Numbers]:
        """The stress (cases, 3) in MPa of each side that it has, as a direct calculation takes it."""
        stress, reading = np.array(self.given.stress[:, self.row]), self.given.approach.reading
        if reading.cruciform == "tensors":
            stress = stress * flange_factor(self.joints)[0]
        if averaged_sides(self.joints, reading)[0]:
            return {"mean of L and R": mean_of_sides(stress[:, 0], stress[:, 1])}
        return {name: stress[:, side] for side, name in enumerate("LR") if np.isfinite(stress[:, side]).all()}


@dataclass(frozen=True)
class ObservedRun:
    results: Results
    given: tuple[SpotStress, ...]  # for each of Results.homes

    def hot_spot(self, id: str) -> ObservedSpot:
        """By id, or the worst with this name. Raises InputError unless it was assessed."""
        spot = find_hot_spot(self.results, id)
        if self.results.status[spot] != Status.ASSESSED:
            problem = f'hot spot "{id}" was not assessed ({Status(self.results.status[spot]).label})'
            raise InputError(problem, remedy="`hotspot run` says why.")
        own, row = self.results.home(spot)
        index = next(k for k, (each, _) in enumerate(self.results.homes) if each is own)
        return ObservedSpot(own, self.given[index], row)


def observed_run(job: Job, progress: Progress | None = None) -> ObservedRun:
    """Nothing is written. An earlier run beside the job spares parsing the solver's files."""
    given: list[SpotStress] = []
    earlier = results_folder(job.path) / STORE
    return ObservedRun(assess(job, progress=progress, earlier=earlier, observe=given.append), tuple(given))
