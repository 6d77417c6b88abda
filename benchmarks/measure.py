"""Wall time and peak memory of a whole process. No NumPy here: a child inherits its parent's peak."""

import compileall
import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu: float
    megabytes: float  # peak resident
    printed: str

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s ({self.cpu:.1f} s), {self.megabytes:,.0f} MB"


def measure(command: Sequence[object], cap: int | None = None) -> Cost:
    """`cap` limits the address space in bytes, as `ulimit -v` does. Needs Linux or macOS."""
    import resource

    limit = (lambda: resource.setrlimit(resource.RLIMIT_AS, (cap, cap))) if cap else None
    with tempfile.TemporaryFile("w+") as log:
        start = time.perf_counter()
        child = subprocess.Popen(list(map(str, command)), stdout=log, stderr=log, preexec_fn=limit)
        _, status, usage = os.wait4(child.pid, 0)
        seconds, child.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
        log.seek(0)
        printed = log.read()
    if child.returncode:
        raise subprocess.CalledProcessError(child.returncode, child.args, printed)
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Cost(seconds, usage.ru_utime + usage.ru_stime, peak / 1e6, printed)


def compile_packages() -> None:
    """As pip does on installing. Without it, each run could spend a second on compiling."""
    for package in ("hotspot", "readers"):
        compileall.compile_dir(Path(__file__).parents[1] / package, quiet=1)


def median(command: Sequence[object], repeats: int) -> Cost:
    return in_turn([command], repeats)[0]


def in_turn(commands: Sequence[Sequence[object]], repeats: int) -> list[Cost]:
    """Each command's median. They take turns, since a shared machine's speed drifts within minutes."""
    rounds = [[measure(command) for command in commands] for _ in range(repeats)]
    return [_middle(costs) for costs in zip(*rounds, strict=True)]


def _middle(costs: Sequence[Cost]) -> Cost:
    """The run of median time, with the largest peak of them all."""
    middle = sorted(costs, key=lambda cost: cost.seconds)[(len(costs) - 1) // 2]
    return Cost(middle.seconds, middle.cpu, max(cost.megabytes for cost in costs), middle.printed)


def reading_once(paths: Sequence[Path]) -> float:
    """Seconds to read the bytes and do nothing with them."""
    buffer, start = bytearray(1 << 22), time.perf_counter()
    for path in paths:
        with path.open("rb", buffering=0) as file:
            while file.readinto(buffer):
                pass
    return time.perf_counter() - start


def hardware() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    name = next(
        (line.partition(": ")[2] for line in lines if line.startswith("model name")), platform.machine()
    )
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 1e9
    system = f"{platform.system()}, Python {platform.python_version()}"
    return f"{name}, {os.cpu_count()} cores, {memory:.0f} GB, {system}"
