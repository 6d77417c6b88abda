"""Dataclasses to HDF5 and back, by field name: arrays as datasets, and all else as JSON that points to them.

The file names no class and holds no code. Types come from the annotations of the program that reads it, so a
field added with a default is simply absent from an older file.
"""

import dataclasses
import zlib
from collections.abc import Callable, Mapping
from enum import Enum
from functools import cache
from pathlib import Path
from typing import Any, get_args, get_origin, get_type_hints

import h5py
import numpy as np
import xxhash
from h5py import h5d, h5p, h5s, h5t
from pydantic import BaseModel

from hotspot.job.validate import is_table, options
from hotspot.results import Sliceable
from hotspot.store.arrays import DraftArray, StoredArray

_MANY = 16  # a dictionary of more arrays than this, such as the element sets, shares one dataset
Contents = tuple[str, np.dtype[Any], tuple[int, ...]]  # checksum, type and shape


@dataclasses.dataclass(frozen=True)
class Written:
    """The datasets of a file, so that an array need not be written a second time."""

    contents: dict[str, Contents | None] = dataclasses.field(default_factory=dict)  # by name, where known
    names: dict[Contents, str] = dataclasses.field(default_factory=dict)
    share: bool = False  # else each array gets a dataset under its own name, where people look for it


def pack(value: Any, file: h5py.File, name: str = "", written: Written | None = None) -> Any:
    """Write the arrays in `value` below `name`, and return the rest for JSON."""
    if isinstance(value, Enum):
        return value.value
    if isinstance(value, np.generic):
        return value.item()
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, DraftArray):
        return {"$array": value.name}
    if isinstance(value, np.ndarray | StoredArray):
        return _pack_array(np.asarray(value), file, name, written)
    if isinstance(value, Path):
        return str(value)
    if isinstance(value, BaseModel):  # unset keys stay unset: the rules report the keys that a job gave
        return value.model_dump(mode="json", exclude_unset=True, by_alias=True)
    if dataclasses.is_dataclass(value):
        names = [field.name for field in dataclasses.fields(value) if field.init]
        return {key: pack(getattr(value, key), file, f"{name}/{key}", written) for key in names}
    if isinstance(value, Mapping):
        keys, items = pack(list(value), file), list(value.values())
        if len(items) > _MANY and all(isinstance(item, np.ndarray) and item.ndim == 1 for item in items):
            ends = np.cumsum([len(item) for item in items]).tolist()
            joined = np.concatenate([item for item in items if len(item)] or items)
            return {"$keys": keys, "$ends": ends, "$values": _pack_array(joined, file, name, written)}
        return {"$keys": keys, "$values": pack(items, file, name, written)}
    if isinstance(value, tuple | list | set | frozenset):
        items = list(value) if isinstance(value, tuple | list) else sorted(value)
        return [pack(item, file, f"{name}/{k}", written) for k, item in enumerate(items)]
    raise TypeError(f"{name}: cannot store a {type(value).__name__}")


def _pack_array(array: np.ndarray, file: h5py.File, name: str, written: Written | None) -> dict[str, Any]:
    written = written or Written()
    entry: dict[str, Any] = {"$array": name}
    if array.size and 0 in array.strides:  # broadcast: its one copy is enough
        entry["$shape"] = array.shape
        array = array[tuple(slice(None) if stride else slice(1) for stride in array.strides)]
    if array.dtype.kind == "U":
        entry["$text"] = True
        array = _encoded(array)
    array = np.asarray(array, order="C")
    entry["$xxh3"] = xxhash.xxh3_128_hexdigest(_bytes(array))
    contents = (entry["$xxh3"], array.dtype, array.shape)
    if written.share and contents in written.names:
        return entry | {"$array": written.names[contents]}
    while written.contents.get(name, contents) != contents:  # allocated in vain, or written before it changed
        name += "_"
    if name not in written.contents:
        _create(file, name, array)
        written.contents[name], written.names[contents] = contents, name
    return entry | {"$array": name}


def _create(file: h5py.File, name: str, array: np.ndarray) -> None:
    """As `file.create_dataset`, whose checks take longer than the writing of most of our arrays."""
    links, layout = h5p.create(h5p.LINK_CREATE), h5p.create(h5p.DATASET_CREATE)
    links.set_create_intermediate_group(True)
    layout.set_obj_track_times(False)
    kind, space = h5t.py_create(array.dtype, logical=True), h5s.create_simple(array.shape)
    h5d.create(file.id, name.encode(), kind, space, layout, links).write(h5s.ALL, h5s.ALL, array)


def _encoded(text: np.ndarray) -> np.ndarray:
    """As UTF-8. ASCII needs only its letters narrowed, which is many times faster."""
    letters = np.ascontiguousarray(text).view(np.uint32)
    if text.ndim and text.size and letters.max() < 128:
        return letters.astype(np.uint8).view(f"S{text.itemsize // 4}")
    return np.asarray(np.char.encode(text, "utf-8"))


def _bytes(array: np.ndarray) -> memoryview:
    return np.ascontiguousarray(array).reshape(-1).view(np.uint8).data


def _is_sound(array: np.ndarray, entry: Mapping[str, Any]) -> bool:
    if "$crc" in entry:  # as the first release wrote it
        return bool(entry["$crc"] == zlib.crc32(_bytes(array)))
    return "$xxh3" not in entry or entry["$xxh3"] == xxhash.xxh3_128_hexdigest(_bytes(array))


def sized(file: h5py.File, name: str, packing: int = 1) -> h5py.Dataset:
    """A dataset that the file has room for, so that a damaged header cannot ask for all the memory."""
    dataset = file[name]
    if dataset.nbytes > packing * file.id.get_filesize():
        raise ValueError(f"{name} claims to be larger than the file")
    return dataset


@cache
def _fields(kind: type) -> dict[str, Any]:
    hints = get_type_hints(kind)
    return {field.name: hints[field.name] for field in dataclasses.fields(kind) if field.init}


@cache
def _options(hint: Any) -> list[tuple[Any, tuple[Any, ...]]]:
    return [(get_origin(option) or option, get_args(option)) for option in options(hint)]


def unpack(value: Any, hint: Any, file: h5py.File, lazy: Callable[[h5py.Dataset], Sliceable]) -> Any:
    """The inverse of `pack`, for a value annotated as `hint`."""
    if value is None:
        return None
    kinds = _options(hint)
    if isinstance(value, list):
        kind, inner = next((k for k in kinds if k[0] in (tuple, list, set, frozenset)), (tuple, ()))
        fixed = kind is tuple and len(inner) == len(value) and ... not in inner
        hints = inner if fixed else [inner[0] if inner else Any] * len(value)
        return kind(unpack(item, each, file, lazy) for item, each in zip(value, hints, strict=True))
    if not isinstance(value, dict):
        kind = kinds[0][0] if len(kinds) == 1 else None
        return kind(value) if isinstance(kind, type) and issubclass(kind, Enum | Path) else value
    if "$array" in value:
        if "$shape" not in value and any(kind is Sliceable for kind, _ in kinds):
            return lazy(sized(file, value["$array"]))
        array = sized(file, value["$array"])[...]
        if not _is_sound(array, value):
            raise ValueError(f"{value['$array']} fails its checksum")
        array = np.char.decode(array, "utf-8") if "$text" in value else array
        return np.broadcast_to(array, value["$shape"]) if "$shape" in value else array
    if "$keys" in value:
        key, item = next((inner for kind, inner in kinds if kind in (dict, Mapping)), (Any, Any))
        if "$ends" in value:
            items = np.split(unpack(value["$values"], Any, file, lazy), value["$ends"][:-1])
        else:
            items = [unpack(each, item, file, lazy) for each in value["$values"]]
        return dict(zip((unpack(each, key, file, lazy) for each in value["$keys"]), items, strict=True))
    for kind, _ in kinds:
        if is_table(kind):
            return kind.model_validate(value)
        if isinstance(kind, type) and dataclasses.is_dataclass(kind):
            known = {name: each for name, each in _fields(kind).items() if name in value}
            return kind(**{name: unpack(value[name], each, file, lazy) for name, each in known.items()})
    raise TypeError(f"cannot restore a {hint}")
