"""An ASCII .fil of several blocks, which takes the short ways through its regular stretches."""

import numpy as np
import pytest

from readers.abaqus.fil_stream import Stream


def integer(value):
    return f"I{len(str(value)):2d}{value}"


def record(key, *items):
    return "*" + integer(len(items) + 2) + integer(key) + "".join(items)


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_every_record_comes_back_from_any_position(tmp_path, ending):
    values = np.random.default_rng(1).integers(-999, 999, 50_000) / 8
    records = []
    for k, value in enumerate(values):
        records += [record(1, *map(integer, (k, 1, 5))), record(11, f"D{value:22.15E}".replace("E", "D"))]
        records += [record(1922, "Aa *I 12 ")] * (k == 30_000)
    text = "".join(records) + record(2001)
    lines = (text[at : at + 80].ljust(80) + ending for at in range(0, len(text), 80))
    (tmp_path / "a.fil").write_bytes("".join(lines).encode())
    stream = Stream(tmp_path / "a.fil")
    for first in (0, 28_000):
        blocks = list(stream.records(len("".join(records[: 2 * first]))))
        assert len(blocks) > (first == 0)
        found = [(each, np.flatnonzero(each.keys[:count] == 11)) for _, each, count in blocks]
        assert np.concatenate([each.reals(at, 0, 1) for each, at in found])[:, 0].tolist() == [
            *values[first:]
        ]
        elements = np.concatenate([each.integers(at - 1, 0, 1) for each, at in found])[:, 0]
        assert elements.tolist() == list(range(first, len(values)))
