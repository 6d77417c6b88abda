"""The account of a run's inputs: checksums of its files, and the load cases that it left unused."""

import hashlib
from collections.abc import Iterable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from threading import Event

from hotspot.geometry.ids import some
from hotspot.results import InputFile
from readers.cases import case_name
from readers.errors import InputError
from readers.results import LoadCase


class Checksums:
    """Taken on a second thread, while the rest of the run goes on."""

    def __init__(self) -> None:
        self._pool, self._stop = ThreadPoolExecutor(1), Event()
        self._files: dict[Path, tuple[tuple[int, int], Future[str]]] = {}

    def __enter__(self) -> "Checksums":
        return self

    def __exit__(self, *error: object) -> None:
        self._stop.set()
        self._pool.shutdown(cancel_futures=True)

    def add(self, paths: Iterable[Path]) -> None:
        for path in map(Path.resolve, paths):
            if path not in self._files:
                self._files[path] = (_stamp(path), self._pool.submit(self._digest, path))

    def finish(self) -> tuple[InputFile, ...]:
        """Refuses a file that changed meanwhile: its checksum would not vouch for what was read."""
        files = []
        for path, (stamp, digest) in self._files.items():
            files.append(InputFile(str(path), stamp[0], digest.result()))
            if _stamp(path) != stamp:
                raise InputError(
                    "changed while it was being read", path, remedy="Let the solver finish first."
                )
        return tuple(files)

    def _digest(self, path: Path) -> str:
        digest, buffer = hashlib.sha256(), memoryview(bytearray(1 << 22))
        try:
            with path.open("rb", buffering=0) as file:
                while not self._stop.is_set() and (size := file.readinto(buffer)):
                    digest.update(buffer[:size])
        except OSError as error:
            raise _unreadable(path, error) from None
        return digest.hexdigest()


def _stamp(path: Path) -> tuple[int, int]:
    try:
        status = path.stat()
    except OSError as error:
        raise _unreadable(path, error) from None
    return status.st_size, status.st_mtime_ns


def _unreadable(path: Path, error: OSError) -> InputError:
    return InputError(
        f"cannot be read ({error.strerror})", path, remedy="Check the path and its permissions."
    )


def unused_cases(cases: Sequence[LoadCase], used: Sequence[int]) -> list[str]:
    unused = sorted(set(range(len(cases))) - set(used))
    names = some([case_name(cases, case) for case in unused[:5]], len(unused))
    return [f"The job does not use load cases {names}. Add them to a [[condition]] if they count."] * bool(
        unused
    )
