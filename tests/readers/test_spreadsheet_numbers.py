"""A whole column is read as each of its cells would be alone."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from hotspot.readers.sheets import text_grids
from hotspot.readers.spreadsheet_numbers import Numerals


@given(st.lists(st.text("019.e+-", max_size=5) | st.text("01.,_\n na", max_size=4), min_size=1, max_size=3))
def test_a_column_gives_no_number_that_its_cell_would_not(cells):
    numerals = Numerals(".")
    values = numerals.read_plain(cells)
    assert len(values) == len(cells)
    for cell, value in zip(cells, values, strict=True):
        assert np.isnan(value) or value == numerals.read(cell)


def test_plain_cells_beside_gaps_and_faults():
    for cells in (
        ["1.", "", "-.5e1", "1e999"],
        ["1.", "1-2", "-.5e1", "1_0"],
        ["1.", "2\n3", "-.5e1", "inf"],
    ):
        np.testing.assert_array_equal(Numerals(".").read_plain(cells), [1, np.nan, -5, np.nan])


@given(st.text('a1,;\t \n"\u00a0\u3000', max_size=12))
def test_every_cell_of_a_file_comes_stripped(tmp_path_factory, text):
    path = tmp_path_factory.getbasetemp() / "cells.csv"
    path.write_text(text, encoding="utf-8")
    for grid in text_grids(path):
        assert all(any(row) and row == [cell.strip() for cell in row] for row in grid.rows)
