"""Fatigue assessment of ship structures from shell finite element results.

The names in `__all__` are the public API. Each is imported on first use, so that the command starts quickly.
"""

import sys
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any

from hotspot.version import VERSION

if TYPE_CHECKING:
    from hotspot.api import run
    from hotspot.columns import table
    from hotspot.damage.curves import SNCurve, weibull_damage
    from hotspot.damage.periods import damage_and_life
    from hotspot.explain import explain
    from hotspot.extraction.principal import principal_ranges
    from hotspot.job.load import load_job
    from hotspot.job.schema import Job
    from hotspot.output.report.write import report
    from hotspot.output.store import open_results
    from hotspot.results import Results
    from hotspot.summary import Verdict, verdict
    from hotspot.view import view
    from readers.errors import InputError

__all__ = [
    "InputError",
    "Job",
    "Results",
    "SNCurve",
    "Verdict",
    "damage_and_life",
    "explain",
    "load_job",
    "open_results",
    "principal_ranges",
    "report",
    "run",
    "table",
    "verdict",
    "view",
    "weibull_damage",
]
__version__ = VERSION

_HOMES = {
    "InputError": "readers.errors",
    "Job": "hotspot.job.schema",
    "Results": "hotspot.results",
    "SNCurve": "hotspot.damage.curves",
    "Verdict": "hotspot.summary",
    "damage_and_life": "hotspot.damage.periods",
    "principal_ranges": "hotspot.extraction.principal",
    "weibull_damage": "hotspot.damage.curves",
    "explain": "hotspot.explain",
    "load_job": "hotspot.job.load",
    "open_results": "hotspot.output.store",
    "report": "hotspot.output.report.write",
    "run": "hotspot.api",
    "table": "hotspot.columns",
    "verdict": "hotspot.summary",
    "view": "hotspot.view",
}


class _Package(ModuleType):
    def __getattr__(self, name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'hotspot' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)

    def __setattr__(self, name: str, value: Any) -> None:
        # Importing the submodule hotspot.explain would otherwise hide the function of that name.
        if not (name in _HOMES and isinstance(value, ModuleType)):
            super().__setattr__(name, value)

    def __dir__(self) -> list[str]:
        return [*__all__, "__version__"]


sys.modules[__name__].__class__ = _Package
