"""Spectral damage and rainflow counting, each beside its peers in one run. Times are CPU times.

    pip install waveresponse pylife rfcnt typhoon-rainflow
    python benchmarks/waves.py [--spots 10000]

Exits 1 if a target is missed or a peer gives another answer.
"""

import argparse
import os
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "RAYON_NUM_THREADS"):
    os.environ.setdefault(variable, "1")

import numpy as np

from hotspot.core.kinds import Kind
from hotspot.fatigue.blocks import join
from hotspot.fatigue.contract import (
    Fatigue,
    Joints,
)
from hotspot.job.load import load_job
from hotspot.loads import prepare
from hotspot.loads.seas import diagrams
from hotspot.loads.time_domain import rainflow
from hotspot.readers.arrays import Numbers
from hotspot.readers.results import LoadCase

HEADINGS, FREQUENCIES, KNOTS = np.arange(0, 360, 15.0), np.arange(1, 37) * 0.05, 12.0
BLOCK = 1000  # hot spots: 83 MB of stress


def timed(work: Callable[[], Any], repeats: int = 1) -> tuple[float, Any]:
    best = np.inf
    for _ in range(repeats):
        start = time.process_time()
        result = work()
        best = min(best, time.process_time() - start)
    return best, result


def stresses(count: int, seed: int) -> Numbers:
    """(still water, then real and imaginary parts by heading and frequency; hot spots, sides, 3)."""
    beta, omega = np.radians(HEADINGS)[:, None], FREQUENCIES
    vertical = np.exp(-(((omega - 0.55) / 0.25) ** 2) + 3j * omega) * (0.3 + np.cos(beta) ** 2)
    horizontal = np.exp(-(((omega - 0.8) / 0.3) ** 2) - 5j * omega) * np.sin(beta)
    local = np.exp(-(((omega - 1.0) / 0.3) ** 2) + 8j * omega**2 * np.cos(beta))
    loads = np.stack([vertical, horizontal, local], axis=-1).reshape(-1, 3)
    unit = np.random.default_rng(seed).normal(size=(3, count, 2, 3)) * [6, 2, 2]
    return np.tensordot(np.vstack([[5, 0, 3], loads.real, loads.imag]), unit, 1)


def assessor(folder: Path, mean_stress: bool) -> Callable[[Numbers], Fatigue]:
    nodes = [(heading, frequency) for heading in HEADINGS for frequency in FREQUENCIES]
    rows = (f"{h},{f:.2f},{2 + k},{2 + k + len(nodes)}\n" for k, (h, f) in enumerate(nodes))
    (table := folder / "waves.csv").write_text("heading,frequency,real,imag\n" + "".join(rows))
    job = load_job(
        {
            "model": {"files": ["none"], "units": "mm-MPa"},
            "assessment": {
                "rule": "bv",
                "ship_length": 230,
                "approach": "spectral",
                "mean_stress": mean_stress,
            },
            "condition": [{"name": "full", "fraction": 1, "speed": KNOTS, "still_water": 1, "waves": table}],
            "defaults": {"yield_stress": 315, "corrosive_years": 10 * mean_stress},
        }
    )
    approach = prepare(job, [LoadCase(k + 1) for k in range(1 + 2 * len(nodes))])

    def assess(stress: Numbers) -> Fatigue:
        zero = np.zeros(stress.shape[1], int)
        unknown, kind = zero + np.nan, zero + Kind.WELD_END
        places = Joints(
            kind, zero, zero + 20.0, unknown, 0.0 * zero, zero > 0, False, unknown, (job.defaults,), zero
        )
        return approach.assess(places, stress)

    return assess


def peer_sum(stress: Numbers, degrees: float, log_k: float, knee: float) -> tuple[float, dict[Any, Any]]:
    """The damage of one side in one direction, and the λ0 and Tz of each short-term condition."""
    import waveresponse as wr
    from scipy.special import gamma, gammainc, gammaincc

    cosine, sine = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    real, imaginary = (stress[1:] @ [cosine**2, sine**2, 2 * sine * cosine]).reshape(2, len(HEADINGS), -1)
    rao = wr.RAO(FREQUENCIES, HEADINGS, (real + 1j * imaginary).T, degrees=True)
    omega, beta = np.linspace(0.05, 1.8, 351), np.arange(0, 360, 5.0)
    met = omega[:, None] - omega[:, None] ** 2 * KNOTS * 1852 / 3600 * np.cos(np.radians(beta)) / 9.81
    # Once, since WaveSpectrum.from_spectrum1d would take most of the peer's time.
    spread = [wr.CosineHalfSpreading(s=1, degrees=True)(1.0, direction) for direction in beta]
    heights, periods, cells = diagrams.north_atlantic()
    damage, statistics = 0.0, {}
    for row, column in np.argwhere(cells):
        density = wr.ModifiedPiersonMoskowitz(omega)(heights[row], 1.408 * periods[column])[1]
        wave = wr.WaveSpectrum(omega, beta, np.outer(density, spread), degrees=True)
        for heading in HEADINGS:
            response = wr.calculate_response(rao, wave, -heading, heading_degrees=True).grid(degrees=True)[2]
            # It has no forward speed, so the encounter frequency is ours to put in.
            zeroth, second = (5 * np.trapezoid((response * met**n).sum(axis=1), omega) for n in (0, 2))
            size, split, period = (
                np.sqrt(8 * zeroth),
                knee**2 / (8 * zeroth),
                2 * np.pi * np.sqrt(zeroth / second),
            )
            upper = size**3 * gamma(2.5) * gammaincc(2.5, split)
            lower = size**5 * gamma(3.5) * gammainc(3.5, split) / knee**2
            share = cells[row, column] / cells.sum() / len(HEADINGS)
            damage += 25 * 0.85 * 365 * 86400 * share / period * (upper + lower) / 10**log_k
            statistics[f"Hs {heights[row]:g} m, Tz {periods[column]:g} s", heading] = zeroth, period
    return damage, statistics


def spectral(count: int) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        plain, full = assessor(Path(folder), False), assessor(Path(folder), True)
    stress = stresses(1, 0)
    first = plain(stress)
    kept = {factor.symbol: factor.values[0] for factor in first.factors if factor.axes[:1] == ("spot",)}
    curve = ((12.1818, 53.36), (12.3010, 58.48))[first.sector[0] - 1]
    peer, (damage, statistics) = timed(lambda: peer_sum(stress[:, 0, first.side[0]], kept["θ_gov"], *curve))
    states = [first.labels["sea state"][int(k)] for k in kept["sea state"]]
    theirs = np.array([statistics[key] for key in zip(states, kept["heading"], strict=True)])
    moments = np.abs(np.column_stack([kept["λ_0"], kept["T_zσ"]]) / theirs - 1).max()
    difference = abs(first.damage[0] / damage - 1)
    print(f"waveresponse and scipy, one side in one direction: {peer:.1f} s a hot spot")
    print(f"  we differ by {moments:.1e} in λ0 and Tz, and by {difference:.1e} in damage")

    sizes = np.diff([*range(0, count, BLOCK), count])
    seconds, blocks = 0.0, []
    for seed, size in enumerate(sizes):
        stress = stresses(size, seed)
        took, fatigue = timed(lambda stress=stress: full(stress))
        seconds += took
        blocks.append(fatigue)
    ratio, failing = peer * count / seconds, (~join(blocks).passed).mean()
    print("hotspot, both sides in every direction, with mean stress and two corrosion periods:")
    print(f"  {count} hot spots in {seconds:.2f} s ({failing:.0%} fail), {ratio:.0f} times faster a hot spot")
    peak = 0
    if sys.platform == "linux":
        import resource

        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024
    print(f"  peak of the whole process, peer included: {f'{peak / 1e6:.0f} MB' if peak else 'Linux only'}")
    return max(moments, difference) < 1e-3 and ratio >= 15_000 and peak < 1e9


def counting(steps: int = 2_000_000) -> bool:
    import pylife.stress.rainflow as pylife
    import rfcnt
    import typhoon
    from scipy.signal import butter, sosfilt

    noise = np.random.default_rng(0).normal(size=steps)
    waves = sosfilt(butter(4, [0.06, 0.16], "bandpass", output="sos"), noise)
    met = True
    for name, history in (("waves, 18 steps a cycle", waves), ("white noise", noise)):
        single, width = history.astype(np.float32), np.ptp(history) / 99

        def by_pylife(history: Numbers = history) -> Any:
            return pylife.FourPointDetector(recorder=pylife.LoopValueRecorder()).process(history).recorder

        options = {"class_count": 100, "class_offset": history.min() - width / 2, "spread_damage": -1}
        ours, (starts, ends, _) = timed(lambda history=history: rainflow.count(history), 7)
        peers = {
            "pyLife": timed(by_pylife, 7),
            "rfcnt, 100 classes": timed(lambda h=history, w=width, o=options: rfcnt.rfc(h, w, **o), 3),
            "typhoon, float32": timed(lambda single=single: typhoon.rainflow(single), 3),
            "typhoon, 100 classes": timed(lambda h=single, w=width: typhoon.rainflow(h, bin_size=w), 3),
        }
        recorder = peers["pyLife"][1]
        same = np.array_equal(starts, recorder.values_from) and np.array_equal(ends, recorder.values_to)
        print(f"rainflow, {steps} steps of {name}: {1e3 * ours:.1f} ms; the same cycles as pyLife: {same}")
        for peer, (seconds, _) in peers.items():
            print(f"  {peer}: {1e3 * seconds:.1f} ms, {seconds / ours:.1f} times ours")
        met &= same and ours <= min(seconds for seconds, _ in peers.values())
    return met


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--spots", type=int, default=10_000)
    spots = parser.parse_args().spots
    sys.exit(not all([spectral(spots), counting()]))
