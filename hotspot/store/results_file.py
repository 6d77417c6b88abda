"""results.h5: one whole run, in a versioned format."""

import io
import json
import os
import uuid
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Future
from contextlib import contextmanager
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, TypeVar, get_type_hints

import h5py
import numpy as np

from hotspot.core.interrupts import uninterrupted
from hotspot.core.version import VERSION
from hotspot.core.workers import outcome, run_in_thread
from hotspot.readers.errors import InputError
from hotspot.results import Results
from hotspot.store.arrays import DraftArray, StoredArray
from hotspot.store.folder import STORE
from hotspot.store.hdf5_codec import Written, pack, sized, unpack
from hotspot.store.hdf5_file import open_to_read

# Raised only when a program that reads the last format would misread the new one. Format 2 has more kinds,
# statuses and sources. It has every field of format 1, which therefore opens as it is.
FORMAT = 2
PROGRAM = "ship-hotspot"
STAGE = "stage"  # what `Draft.keep` takes beside the fields: work in hand, that a later run may go on from
Stage = TypeVar("Stage")
_SYNC_BYTES = 32 << 20
_CHUNK_ROWS = 2048
MOST_PACKING = 1000  # of /contents, the only compressed dataset, in sizes of the file
DAMAGE = (OSError, KeyError, ValueError, TypeError, RuntimeError)  # what h5py raises for a damaged file


class _Disk(io.FileIO):
    """Keeps a failed write to itself. HDF5 cannot close a file after one, and then crashes at exit."""

    failure: OSError | None = None
    _unsynced = 0
    _syncing: Future[None] | None = None

    def start_syncing(self) -> None:
        """The disk works meanwhile, so that little is left to wait for at the end."""
        if self._syncing is None or self._syncing.done():
            self._syncing, self._unsynced = run_in_thread(self._sync, os.dup(self.fileno())), 0

    def _sync(self, descriptor: int) -> None:
        try:
            os.fsync(descriptor)
        except OSError as error:  # the system reports it only once
            self.failure = self.failure or error
        finally:
            os.close(descriptor)

    def settle(self) -> None:
        if self._syncing:
            outcome(self._syncing)

    def write(self, data: Any) -> int:
        rest = whole = memoryview(data).cast("B")
        self._unsynced += len(whole)
        if self._unsynced > _SYNC_BYTES:
            self.start_syncing()
        try:
            while rest and not self.failure:
                rest = rest[super().write(rest) :]
        except OSError as error:
            self.failure = error
        return len(whole)

    def readinto(self, buffer: Any) -> int:
        rest = whole = memoryview(buffer).cast("B")
        while rest and (count := super().readinto(rest)):
            rest = rest[count:]
        rest[:] = bytes(len(rest))  # allocated, but not written yet
        return len(whole)

    def truncate(self, size: int | None = None) -> int:
        try:
            return super().truncate(size)
        except OSError as error:
            self.failure = self.failure or error
            return size or 0


class Draft:
    """A store being written."""

    def __init__(self, file: h5py.File, disk: _Disk) -> None:
        self._file, self._disk, self._run = file, disk, uuid.uuid4().hex
        self._early: list[tuple[Mapping[str, Any], Future[dict[str, Any]]]] = []
        self._written = Written()
        self._ending: Future[None] | None = None

    def check(self) -> None:
        """Raise if a write has failed, as on a full disk."""
        if self._disk.failure:
            raise self._disk.failure
        if self._ending and self._ending.done():
            self._ending.result()

    def allocate(self, name: str, shape: tuple[int, ...], dtype: np.dtype[Any]) -> DraftArray:
        """Room for an array by load case. HDF5 checks each piece against its checksum whenever it is read."""
        pieces = -(-shape[1] // _CHUNK_ROWS)
        chunks = (1, -(-shape[1] // pieces), *shape[2:]) if all(shape) else None
        dataset = self._file.create_dataset(name, shape, dtype, chunks=chunks, fletcher32=bool(chunks))
        self._written.contents[dataset.name] = None
        return DraftArray(dataset.name, dataset.shape, dataset.dtype, dataset)

    def keep(self, final: Mapping[str, Any]) -> None:
        """Write these fields of the results while the run goes on."""
        with uninterrupted():  # a writer that `wait` did not know of would outlive the file
            before = [writing for _, writing in self._early]
            held = {name: value for name, value in final.items() if name != STAGE}  # its memory may go
            self._early.append((held, run_in_thread(self._pack_after, before, final)))

    def wait(self) -> None:
        for _, writing in self._early:
            writing.exception()
        if self._ending:
            self._ending.exception()

    def _pack_after(self, before: list[Future[dict[str, Any]]], values: Mapping[str, Any]) -> dict[str, Any]:
        for writing in before:
            writing.exception()
        return self._pack(values)

    def _pack(self, values: Mapping[str, Any]) -> dict[str, Any]:
        return {
            name: pack(value, self._file, f"/{name}", replace(self._written, share=name == STAGE))
            for name, value in values.items()
        }

    def _write_rest(self, results: Results) -> None:
        values = {field.name: getattr(results, field.name) for field in fields(results) if field.init}
        packed = {
            name: entry
            for kept, writing in self._early
            for name, entry in outcome(writing).items()
            if name == STAGE or kept[name] is values[name]
        }
        packed |= self._pack({name: value for name, value in values.items() if name not in packed})
        entries = {name: packed[name] for name in (*values, STAGE) if name in packed}
        contents = json.dumps(entries, separators=(",", ":")).encode()
        self._file.create_dataset("contents", data=np.frombuffer(contents, np.uint8), compression="gzip")
        self._file.attrs.update(program=PROGRAM, format=FORMAT, version=results.version, run=self._run)
        self._disk.start_syncing()

    def finish(self, results: Results, destination: Path) -> Results:
        """Begin to write the rest. Returns the results as they stand once this file has become `destination`.

        Their arrays by load case can be read only then.
        """
        with uninterrupted():  # a writer that `wait` did not know of would outlive the file
            self._ending = run_in_thread(self._write_rest, results)

        def moved(array: Any) -> Any:
            if not isinstance(array, DraftArray):
                return array
            return StoredArray(array.name, array.shape, array.dtype, destination.absolute(), self._run)

        def stored(own: Results) -> Results:
            samples = {name: replace(each, values=moved(each.values)) for name, each in own.samples.items()}
            return replace(
                own, stress=moved(own.stress), samples=samples, joined=tuple(map(stored, own.joined))
            )

        return stored(results)


@contextmanager
def drafting(path: Path) -> Iterator[Draft]:
    """A new store at `path`, complete once the block has called `finish` and ended."""
    with _Disk(path, "w+") as disk:
        file = h5py.File(disk, "w")
        draft = Draft(file, disk)
        try:
            yield draft
        finally:
            with uninterrupted():
                draft.wait()
                file.close()
            disk.settle()
            draft.check()  # whatever else went wrong after a failed write was caused by it


def is_foreign(path: Path) -> bool:
    """Whether this is another program's HDF5 file, such as a solver's."""
    try:
        with open_to_read(path) as file:
            return bool(str(file.attrs.get("program")) != PROGRAM)
    except DAMAGE:
        return False


def open_results(path: str | os.PathLike[str]) -> Results:
    """The results of an earlier run. Stresses by load case are read only when they are sliced.

    Args:
        path: A run's folder, or its results.h5.

    In the folder that `hotspot demo` makes:

    >>> import hotspot
    >>> results = hotspot.open_results(".")
    >>> results.stress[:, 0].shape  # of one hot spot: load cases, sides, and xx, yy, xy in MPa
    (8, 2, 3)
    """
    with _opened(path) as (contents, restore):
        results: Results = restore(contents, Results)
        return results


def open_fields(path: Path, *names: str) -> list[Any]:
    """Some fields of the `Results` in a store; None for one that it lacks."""
    hints = get_type_hints(Results)
    with _opened(path) as (contents, restore):
        return [restore(contents.get(name), hints[name]) for name in names]


def open_stage(path: Path, run: str, key: str, kind: type[Stage]) -> Stage | None:
    """The stage that the store of this run holds, if its field `key` is this one."""
    with _opened(path, run) as (contents, restore):
        found: Stage | None = restore(contents[STAGE], kind) if contents[STAGE]["key"] == key else None
        return found


@contextmanager
def _opened(
    path: str | os.PathLike[str], of_run: str | None = None
) -> Iterator[tuple[Any, Callable[[Any, Any], Any]]]:
    path = Path(path) / STORE if Path(path).is_dir() else Path(path)
    if not path.is_file():
        raise InputError("does not exist", path, remedy="Give the folder that `hotspot run` wrote.")
    try:
        with open_to_read(path) as file:
            if str(file.attrs.get("program")) != PROGRAM:
                raise InputError(
                    "was not written by hotspot", path, remedy="Give the folder of a `hotspot run`."
                )
            if file.attrs["format"] > FORMAT:
                raise InputError(
                    f"has format {file.attrs['format']}, from hotspot {file.attrs.get('version')}, which is "
                    f"newer than the format {FORMAT} that hotspot {VERSION} reads",
                    path,
                    remedy=f"Upgrade {PROGRAM}, or run the job again.",
                )
            run, whole = file.attrs["run"], path.absolute()
            if of_run not in (None, run):
                raise InputError("was replaced by another run", path, remedy="Open the results again.")

            def lazy(dataset: h5py.Dataset) -> StoredArray:
                return StoredArray(dataset.name, dataset.shape, dataset.dtype, whole, run)

            contents = json.loads(sized(file, "contents", MOST_PACKING)[...].tobytes())
            yield contents, lambda value, hint: unpack(value, hint, file, lazy)
    except DAMAGE as error:
        reason = str(error).partition("\n")[0]
        raise InputError(
            f"is damaged, or is not a store of results ({reason})", path, remedy="Run the job again."
        ) from error
