"""Settings of the whole process that shorten a run. Only the command makes them, never the library."""

import atexit
import ctypes
import gc
import os
import sys
from importlib import util

_TRIM_THRESHOLD, _MMAP_THRESHOLD, _ARENA_MAX = -1, -3, -8  # of glibc's mallopt


def tune() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads spin, and take a core from ours
    gc.set_threshold(100_000)  # imports make many objects and no garbage
    atexit.register(gc.freeze)  # nor need the exit look through them
    sys.setswitchinterval(2e-4)  # a thread back from NumPy would otherwise wait 5 ms for the interpreter
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        # Use freed arrays again, whichever thread freed them: fresh pages are slow, and count as memory.
        mallopt(_ARENA_MAX, 1)
        mallopt(_MMAP_THRESHOLD, 32 << 20)
        mallopt(_TRIM_THRESHOLD, 64 << 20)
    _postpone("f2py", "testing")


def _postpone(*names: str) -> None:
    """SciPy names every part of NumPy on import. These slow ones then load only if they are used."""
    import numpy

    for name in names:
        if f"numpy.{name}" not in sys.modules and (spec := util.find_spec(f"numpy.{name}")) and spec.loader:
            spec.loader = util.LazyLoader(spec.loader)
            sys.modules[spec.name] = module = util.module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(numpy, name, module)
