"""results.h5 gives back what was put in, now and in later versions."""

import json
import lzma
import pickle
from dataclasses import replace

import h5py
import numpy as np
import pytest

import hotspot
from hotspot import InputError, open_results
from hotspot.readers.results import LoadCase
from hotspot.store.arrays import StoredArray, select
from hotspot.store.results_file import drafting
from tests.made import assert_same, made_results, rows_of
from tests.shared import FIXTURES


def save(path, **changes):
    with drafting(path) as draft:
        return draft.finish(made_results(allocate=draft.allocate, **changes), path)


def test_a_field_that_changes_after_it_was_handed_over_repeats_only_what_changed(tmp_path):
    path, made = tmp_path / "results.h5", made_results()
    changed = replace(made, fatigue=replace(made.fatigue, damage=2 * made.fatigue.damage))
    with drafting(path) as draft:
        draft.keep({"fatigue": made.fatigue})
        draft.finish(changed, path)
    assert_same(open_results(path), changed)
    with h5py.File(path) as file:
        assert [name for name in file["fatigue"] if name.endswith("_")] == ["damage_"]
        assert sorted(file["fatigue/ranges"]) == ["angle", "mean", "range"]


def test_an_error_in_the_last_of_the_writing_is_raised(tmp_path):
    with pytest.raises(TypeError, match="cannot store a complex"):
        save(tmp_path / "results.h5", warnings=(1j,))


def edit_contents(path, change):
    with h5py.File(path, "r+") as file:
        contents = json.loads(file["contents"][...].tobytes())
        change(contents)
        del file["contents"]
        file["contents"] = np.frombuffer(json.dumps(contents).encode(), np.uint8)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"model": None, "welds": None, "readout": None, "samples": {}, "screening": None},
        {"damage": ()},
        {"stress": np.full((2, 4, 2, 3), 1 + 2j, np.complex64), "ids": np.array(["é", "", "a", "b", "c"])},
    ],
)
def test_everything_comes_back(tmp_path, changes):
    save(tmp_path / "results.h5", **changes)
    opened, made = open_results(tmp_path), made_results(**changes)
    assert_same(opened, made)
    assert opened.job.assessment.model_fields_set == {"rule", "ship_length"}
    assert isinstance(opened.stress, StoredArray)
    assert_same(pickle.loads(pickle.dumps(opened)), made)


@pytest.mark.parametrize(
    "key",
    [
        np.s_[1],
        np.s_[:, np.int64(-1)],
        np.s_[:, [390, 2, 2, 7]],
        np.s_[[1, 0], [399, 0]],
        np.s_[0, :, [2, 0]],
        np.s_[..., np.array([[0], [2]])],
        np.s_[::-1, None, 5:9, 0],
        np.s_[:, np.arange(400) % 7 == 0],
        np.s_[:, []],
        np.s_[...],
    ],
)
def test_a_stored_array_is_sliced_as_numpy_would(tmp_path, key):
    values = np.arange(2400.0).reshape(2, 400, 3)
    with h5py.File(tmp_path / "a.h5", "w") as file:
        np.testing.assert_array_equal(
            select(file.create_dataset("a", data=values), key), values[key], strict=True
        )


def test_a_store_replaced_meanwhile_is_noticed(tmp_path):
    save(tmp_path / "results.h5")
    opened = open_results(tmp_path / "results.h5")
    assert not h5py.h5f.get_obj_ids(types=h5py.h5f.OBJ_FILE)
    save(tmp_path / "results.h5")
    with pytest.raises(InputError, match="replaced"):
        opened.stress[0]


def test_fields_may_be_added_on_either_side(tmp_path):
    save(tmp_path / "results.h5")
    edit_contents(tmp_path / "results.h5", lambda c: (c["fatigue"].pop("labels"), c.update(later=1)))
    made = made_results()
    assert_same(open_results(tmp_path), replace(made, fatigue=replace(made.fatigue, labels={})))


def test_a_newer_format_is_refused_by_name(tmp_path):
    save(tmp_path / "results.h5")
    with h5py.File(tmp_path / "results.h5", "r+") as file:
        file.attrs.update(format=99, version="9.0")
    with pytest.raises(InputError, match=r"format 99, from hotspot 9\.0.*Upgrade"):
        open_results(tmp_path)


def test_what_is_not_a_store_is_refused(tmp_path):
    path = tmp_path / "results.h5"
    with pytest.raises(InputError, match="does not exist"):
        open_results(tmp_path)
    save(path)
    whole = path.read_bytes()
    for size in (0, 100, len(whole) // 2, len(whole) - 1):
        path.write_bytes(whole[:size])
        with pytest.raises(InputError, match="damaged"):
            open_results(path)
    h5py.File(path, "w").close()
    with pytest.raises(InputError, match="not written by hotspot"):
        open_results(path)


def test_thousands_of_load_cases_take_little_room(tmp_path):
    cases = tuple(LoadCase(k, f"wave {k}", f"/studies/spectral/run{k // 50}.op2") for k in range(3000))
    save(tmp_path / "few.h5")
    save(tmp_path / "many.h5", cases=cases)
    assert open_results(tmp_path / "many.h5").cases == cases
    assert (tmp_path / "many.h5").stat().st_size - (tmp_path / "few.h5").stat().st_size < 20 * len(cases)


def test_the_kept_store_of_format_1_opens_whole():
    results = open_results(FIXTURES / "store")
    rows, table = rows_of(FIXTURES / "store/hotspots.csv"), hotspot.table(results, all=True)
    assert table["id"].tolist() == [row["id"] for row in rows]
    np.testing.assert_allclose(table["damage"], [float(row["damage"] or "nan") for row in rows], rtol=1e-6)
    assert "clamped edge" in results.job.text and results.job.detail[0].name in table["name"]
    deck = lzma.decompress((FIXTURES / "solved/clamped-long/model.bdf.xz").read_bytes())
    assert len(results.model.shells) == deck.count(b"\nCQUAD4")
    for array in (results.stress, *(samples.values for samples in results.samples.values())):
        assert np.isfinite(array[...]).any()
    assert hotspot.explain(results, rows[0]["id"])


def spoil(path, name):
    with h5py.File(path) as file:
        dataset = file[name].id
        offset = dataset.get_chunk_info(0).byte_offset if file[name].chunks else dataset.get_offset()
    data = bytearray(path.read_bytes())
    data[offset + 3] ^= 0x40
    path.write_bytes(data)


@pytest.mark.parametrize("name", ["fatigue/damage", "spots/position", "stress"])
def test_one_changed_bit_is_refused_rather_than_shown(tmp_path, name):
    save(tmp_path / "results.h5")
    spoil(tmp_path / "results.h5", name)
    with pytest.raises(InputError, match="is damaged"):
        open_results(tmp_path).stress[0]


def test_an_array_larger_than_its_file_is_refused(tmp_path):
    save(tmp_path / "results.h5")
    with h5py.File(tmp_path / "results.h5", "r+") as file:
        del file["ids"]
        file.create_dataset("ids", (10**12,), "S12", chunks=(1000,))
    with pytest.raises(InputError, match="larger than the file"):
        open_results(tmp_path)
