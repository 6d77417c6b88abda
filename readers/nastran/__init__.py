"""Nastran: decks, and results as op2, MSC HDF5, punch or f06."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from readers.errors import InputError
from readers.nastran.cases import result_files
from readers.nastran.deck import Deck, read_deck
from readers.nastran.deck.control import Control
from readers.nastran.f06.index import index_f06
from readers.nastran.matching import difference, mismatch
from readers.nastran.op2.index import index_op2
from readers.nastran.recognition import form_of
from readers.nastran.sets import with_sets
from readers.nastran.structure import Structure, build
from readers.nastran.tables import Index
from readers.run import Run

__all__ = ["open_files", "recognises"]

REQUEST = (
    "Put STRESS(PLOT,CORNER)=ALL above the first SUBCASE and PARAM,POST,-1 in the bulk data, give the plating "
    "a PSHELL, and solve again. For MYSTRAN with CQUAD8, write PRINT in place of PLOT and give the f06."
)


def recognises(path: Path) -> bool:
    return form_of(path) is not None


def open_files(paths: Sequence[Path]) -> Run:
    """A deck and any number of result files, in any order. Results that carry their mesh need no deck."""
    paths = list({path.resolve(): path for path in paths}.values())
    forms = {path: form_of(path) for path in paths}
    with np.errstate(all="ignore"):  # damaged numbers end as NaN, or are refused
        indexes = [_index(path, form) for path, form in forms.items() if form != "deck"]
        decks = _main_decks([path for path, form in forms.items() if form == "deck"])
        structure = _structure(decks, indexes)
        controls = [_control_of(index, decks) for index in indexes]
        files = tuple(dict.fromkeys([*paths, *(file for deck in decks for file in deck.files)]))
        del decks  # with their text
        results = result_files(structure, list(zip(indexes, controls, strict=True)))
    return Run(structure.model, results, files, "Nastran", REQUEST)


def _index(path: Path, form: str | None) -> Index:
    if form == "op2":
        return index_op2(path)
    if form == "f06":
        return index_f06(path)
    raise InputError(
        "is not a Nastran deck, op2, f06, punch or MSC HDF5 file",
        path,
        remedy="Check that it is the right file, and that it is not empty or cut off.",
    )


def _main_decks(paths: list[Path]) -> list[Deck]:
    """A wildcard may list INCLUDE files too; they are read through the deck that includes them."""
    decks, faults = {}, {}
    for path in paths:
        try:
            decks[path] = read_deck(path)
        except InputError as fault:
            faults[path] = fault
    included = {file.resolve() for deck in decks.values() for file in deck.files[1:]}
    for path, error in faults.items():
        if path.resolve() not in included:
            raise error
    return [deck for path, deck in decks.items() if path.resolve() not in included]


def _control_of(index: Index, decks: list[Deck]) -> Control:
    """That of the deck with the result file's name, or else of the first."""
    namesakes = [deck for deck in decks if deck.bulk.path.stem.lower() == index.path.stem.lower()]
    return (namesakes or decks)[0].control if decks else Control()


def _structure(decks: list[Deck], indexes: list[Index]) -> Structure:
    carriers = [(index.path, index.geometry) for index in indexes if index.geometry]
    if decks:
        structure = build(decks[0].bulk)
        structure = replace(structure, model=with_sets(structure.model, decks[0].names))
    elif carriers:
        structure = build(carriers.pop(0)[1]())
    else:
        raise InputError(
            "holds results but no mesh",
            indexes[0].path if indexes else None,
            remedy="Give the deck (.bdf, .dat or .nas) as well.",
        )
    if decks and not len(structure.model.node_ids):
        raise InputError("has no GRID cards", decks[0].bulk.path, remedy="Give the whole deck.")
    for deck in decks[1:]:
        if evidence := difference(structure, build(deck.bulk)):
            problem = f"is not the same model as {structure.origin}: {evidence}"
            raise InputError(problem, deck.bulk.path, remedy="Give one main deck, which INCLUDEs the others.")
    for path, geometry in carriers:
        try:
            carried = build(geometry())
        except InputError:
            continue  # incomplete, or in a layout not known: the stress records are still checked
        if evidence := difference(structure, carried):
            raise mismatch(structure, path, evidence)
    return structure
