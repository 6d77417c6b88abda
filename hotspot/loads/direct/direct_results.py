"""The numbers of a direct calculation, kept as its hot spots are worked through."""

from collections.abc import Iterable, Sequence

import numpy as np

from hotspot.core.findings import Finding, findings_where
from hotspot.fatigue.contract import Factor
from hotspot.fatigue.factors import LABELS, record
from hotspot.loads.cycles import Breakdown, Cycles, Outline
from hotspot.loads.direct.miner import Service, Tally
from hotspot.loads.direct.quantities import quantities
from hotspot.loads.direct.wave_sheet import SHARE_SYMBOLS
from hotspot.loads.traces import SIZES, TRACES, TRANSFER
from hotspot.readers.arrays import Flags, Floats, Integers
from hotspot.rules.direct import DirectRule

RANKS = 5  # short-term conditions that are kept in full
MOST_LABELS = 1000  # sea states; the rarest of a longer list are kept as one
MOST_CUT_OFF = 0.05  # of the damage
LEAST_SIMULATED = 0.05  # of the damage, in the sea state whose simulation corrects it
LOWEST_CORRECTION = 0.7  # rainflow counts lie under the narrow-band damage, but seldom by more


def _heading_label(heading: float) -> str:
    return "not stated" if np.isnan(heading) else f"{heading:g}°"


def _axis(entries: Iterable[Sequence[str]], labels: Sequence[str], other: int = -1) -> list[Integers]:
    position = {label: k for k, label in enumerate(labels)}
    return [np.array([position.get(entry, other) for entry in each], int) for each in entries]


def _sums(values: Floats, labels: Integers, count: int) -> Floats:
    """(rows, count): the sums of the columns that have each label."""
    from hotspot.loads.direct import kernels

    starts = np.flatnonzero(np.diff(labels, prepend=-1))
    if len(starts) < len(labels) / 4:  # neighbours with one label are summed faster together
        values, labels = np.add.reduceat(values, starts, axis=1), labels[starts]
    sums = np.zeros((len(values), count))
    kernels.add_by_label(values, labels, sums)
    return sums


class DirectResults:
    def __init__(
        self, limits: Floats, service: Service, rule: DirectRule, outlines: Sequence[Outline]
    ) -> None:
        self.limits, count = limits, len(limits)  # the most damage that passes at each hot spot
        self.service, self.rule, self.outlines = service, rule, outlines
        self.damage, self.life, self.range, self.mean = np.full((4, count), np.nan)
        self.stress_reduction, self.life_if_ground, self.untreated_life, self.to_date = np.full(
            (4, count), np.nan
        )
        self.condition, self.side, self.sector = np.zeros((3, count), int)
        self.treated, self.cut_off = np.zeros(count, bool), np.zeros(count)
        self.simulated_share = np.full(count, np.nan)  # the least over the conditions

        self.probability = np.concatenate([outline.probability for outline in outlines])
        states = [state for outline in outlines for state in outline.state]
        self.states = tuple(dict.fromkeys(states))
        self.state = _axis([states], self.states)[0]
        kept = self.states
        if len(kept) > MOST_LABELS:
            commonest = np.argsort(-np.bincount(self.state, self.probability), kind="stable")[:MOST_LABELS]
            kept = (*(kept[k] for k in np.sort(commonest)), "rarer sea states")
        self.heading = np.concatenate([outline.heading for outline in outlines])
        headings, heading = np.unique(self.heading, return_inverse=True)
        frequencies = np.unique(np.concatenate([outline.frequencies for outline in outlines]))
        self.frequency = [np.searchsorted(frequencies, outline.frequencies) for outline in outlines]
        self.owner = np.repeat(np.arange(len(outlines)), [len(outline.state) for outline in outlines])
        self.labels = {
            **LABELS,
            "condition": tuple(condition.name for condition in rule.job.condition),
            "sea state": kept,
            "heading": tuple(map(_heading_label, headings)),
            "frequency": tuple(f"{frequency:.4g} rad/s" for frequency in frequencies),
            "rank": tuple(str(rank + 1) for rank in range(min(RANKS, len(states)))),
        }
        state = _axis([states], kept, len(kept) - 1)[0]
        self.members = {"sea state": state, "heading": heading, "condition": self.owner}
        self.quantities = quantities(
            service, rule, not np.isnan(headings).all(), any(outline.simulated for outline in outlines)
        )
        for symbol, (axis, unit, meaning) in TRACES.get(rule.keys.approach, {}).items():
            self.quantities[symbol] = ((axis,), unit, meaning, "")
        sizes = SIZES | {axis: len(labels) for axis, labels in self.labels.items()}
        self.values = {
            symbol: np.full((count, *(sizes[axis] for axis in axes)), np.nan, np.float32)
            for symbol, (axes, *_) in self.quantities.items()
        }

    def enter(
        self,
        owner: Integers,
        side: Integers,
        angles: Floats,
        cycles: Sequence[Cycles],
        tally: Tally,
        rows: Integers,
        sector: Integers,
    ) -> None:
        """Every row's working, and the results from the governing `rows` and their `sector`."""
        spots = owner[rows]
        given = {
            "σ_mean": np.stack([each.mean for each in cycles]),
            "σ_wave": np.stack([each.extreme for each in cycles]),
            "Δσ_ref": np.stack([each.reference for each in cycles]),
            "σ_mCor": tally.corrected_mean,
            "θ": angles,
            "σ_max": tally.peak,
            "σ_shift": tally.shift,
            "C_sim": tally.correction,
            "D_year": tally.yearly,
            "ΣαD": tally.total,
            "D": tally.damage,
            "T_F": tally.life,
        }
        if self.service.loading_cycles:
            given |= {"Δσ_L/U": tally.swings.max(axis=-1), "D_L/U": tally.loading}
        for symbol in given.keys() & self.values.keys():
            target, values = self.values[symbol], np.moveaxis(given[symbol], -2, 0)
            with np.errstate(over="ignore"):
                target[owner, ..., side, :] = values.reshape(len(owner), *target.shape[1:-2], 2)
        shares = (tally.yearly * tally.years).sum(axis=1)[:, rows, sector]
        condition = self.condition[spots] = shares.argmax(axis=0)
        self.damage[spots], self.side[spots], self.sector[spots] = (
            tally.damage[rows, sector],
            side[rows],
            sector,
        )
        self.life[spots] = np.minimum.reduceat(tally.life.min(axis=1), np.searchsorted(owner, spots))
        self.to_date[spots] = np.maximum.reduceat(tally.to_date.max(axis=1), np.searchsorted(owner, spots))
        self.range[spots] = given["Δσ_ref"][condition, rows, sector]
        self.mean[spots] = given["σ_mean"][condition, rows, sector]
        self.values["θ_gov"][spots] = angles[rows, sector]

    def enter_breakdown(self, spots: Integers, parts: Sequence[Breakdown]) -> None:
        from hotspot.loads.direct import kernels

        damage = np.empty((len(spots), len(self.owner)))
        starts = np.searchsorted(self.owner, np.arange(len(parts) + 1))
        for part, start, end in zip(parts, starts[:-1], starts[1:], strict=True):
            np.maximum(part.damage, 0, out=damage[:, start:end])
        for axis, members in self.members.items():
            if SHARE_SYMBOLS[axis] in self.values:
                self.values[SHARE_SYMBOLS[axis]][spots] = _sums(damage, members, len(self.labels[axis]))
        if SHARE_SYMBOLS["frequency"] in self.values:
            self._enter_frequencies(spots, parts)
        top = np.empty((len(spots), len(self.labels["rank"])), np.intp)
        kernels.largest(damage, top)
        picked = {
            "condition": self.owner[top],
            "sea state": self.state[top],
            "heading": self.heading[top],
            "p_k": self.probability[top],
            "D_k": np.take_along_axis(damage, top, 1),
        }
        for number, part in enumerate(parts):
            if part.simulated_share is not None:
                self.simulated_share[spots] = np.fmin(self.simulated_share[spots], part.simulated_share)
            own = self.owner[top] == number
            columns = np.where(own, top - starts[number], 0)
            for symbol, values in part.details(columns).items():
                picked[symbol] = np.where(own, values, picked.get(symbol, 1.0))
        for symbol in picked.keys() & self.values.keys():
            self.values[symbol][spots] = picked[symbol]
        self._enter_traces(spots, parts, self.owner[top[:, 0]])

    def _enter_traces(self, spots: Integers, parts: Sequence[Breakdown], condition: Integers) -> None:
        for number, part in enumerate(parts):
            own = condition == number
            for symbol, values in part.traces.items():
                columns = self.frequency[number] if symbol == TRANSFER else np.arange(values.shape[1])
                self.values[symbol][np.ix_(spots[own], columns)] = values[own]

    def _enter_frequencies(self, spots: Integers, parts: Sequence[Breakdown]) -> None:
        total = np.zeros((len(spots), len(self.labels["frequency"])))
        for part, outline, columns in zip(parts, self.outlines, self.frequency, strict=True):
            assert part.by_frequency is not None
            total[:, columns] += part.by_frequency
            # A flat response under an ω^-5 tail would add ω/(2 Δω) times the last frequency's variance,
            # and damage goes as about the square of variance.
            before, last = outline.frequencies[-2:]
            self.cut_off[spots] += part.by_frequency[:, -1] * last / (last - before)
        self.values[SHARE_SYMBOLS["frequency"]][spots] = np.maximum(total, 0)

    def _simulation_findings(self, matters: Flags) -> list[Finding]:
        if "C_sim" not in self.values:
            return []
        spots = np.arange(len(matters))
        factors = self.values["C_sim"][spots, ..., self.side, self.sector].reshape(len(spots), -1)
        lowest = factors.min(axis=1, initial=np.inf)
        return [
            *findings_where(
                matters & (self.simulated_share < LEAST_SIMULATED),
                "minor-sea-state",
                "the simulated sea state, on its heading, does only {value:.2g}% of the damage",
                "Simulate one that `hotspot explain` lists first; or several, in the time domain.",
                "BV Sec 11 [4.5.3]",
                value=100 * self.simulated_share,
                limit=100 * LEAST_SIMULATED,
            ),
            *findings_where(
                (lowest < LOWEST_CORRECTION) & (self.damage > 0.1 * lowest * self.limits),
                "mild-simulation",
                "the simulation has only {value:.2g} times the spectral damage of its sea state",
                "Check that it holds the wave response as well as the vibration. Check its units.",
                "BV App 1 [5.4.3]",
                value=lowest,
                limit=LOWEST_CORRECTION,
            ),
        ]

    def findings(self) -> list[Finding]:
        share = 100 * self.cut_off / np.maximum(self.damage, 1e-300)
        matters = self.damage > 0.1 * self.limits
        return self._simulation_findings(matters) + findings_where(
            (share > 100 * MOST_CUT_OFF) & matters,
            "frequencies-end",
            "stress is still high at the last wave frequency; if it stays so, about {value:.0f}% more damage "
            "lies beyond",
            "Add higher frequencies.",
            "BV Sec 11 [3.2.1]",
            value=share,
            limit=100 * MOST_CUT_OFF,
        )

    def factors(self, thickness: Floats, flange: Floats, of_the_rule: Sequence[Factor]) -> tuple[Factor, ...]:
        service = self.service
        factors = [record("t", "plate thickness", thickness, "spot", "mm")]
        if self.rule.read_out_factor:
            cause, clause = self.rule.read_out_factor
            factors.append(record("f_read", f"{cause}, already in every stress below", flange, clause=clause))
        factors += [
            *of_the_rule,
            record("f_0", "share of the time at sea", service.sailing_factor, ""),
            record("α", "fraction of the time", service.fractions, "condition"),
        ]
        if service.loading_cycles:
            factors.append(
                record("n_L/U", "loading and unloading cycles", service.loading_cycles, "", "1/year")
            )
        choices = {"condition": self.labels["condition"], "sea state": self.states}
        for symbol, (axes, unit, meaning, clause) in self.quantities.items():
            values = self.values[symbol]
            factors.append(
                Factor(symbol, meaning, unit, clause, ("spot", *axes), values, choices.get(symbol, ()))
            )
        return tuple(factors)
