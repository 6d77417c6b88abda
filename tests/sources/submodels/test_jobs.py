"""Jobs that refine, from files to tables. hotspot's own solver made the results in these files."""

import csv
import shutil
from pathlib import Path

import numpy as np
import pytest

import hotspot
from fixtures.generators import coarse as models
from fixtures.generators.coarse_solution import assessed, at_spot, solved
from fixtures.writers.coarse import detail_text, job_text, write_nastran
from hotspot.core.kinds import Kind, Status
from hotspot.job.load import load_job
from hotspot.sources.submodels import solving
from hotspot.sources.submodels.choice import choose
from hotspot.sources.submodels.supply import STEP
from tests.made import KEYS
from tests.pipeline.test_cluster import loopback

TOE = models.toe(size=500)
JOB = job_text() + detail_text(TOE.spot, ["weld-end", "plate-edge-toe"])


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("toe")
    write_nastran(TOE, solved(TOE), folder)
    (folder / "job.toml").write_text(JOB)
    hotspot.run(folder / "job.toml", folder / "out", all=True)
    return folder


@pytest.fixture
def solves(first_run, tmp_path, monkeypatch):
    """In a copy of the first run's folder: the places that are solved from now on."""
    shutil.copytree(first_run, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    places, attempt = [], solving.attempt

    def counted(task):
        places.append(task.cut.place)
        return attempt(task)

    monkeypatch.setattr(solving, "attempt", counted)
    return places


def run(text=JOB, **options):
    Path("job.toml").write_text(text)
    return hotspot.run("job.toml", "out", all=True, **options)


def rows(folder=Path()):
    with open(folder / "out/hotspots.csv", encoding="utf-8-sig", newline="") as file:
        return {row["id"]: row for row in csv.DictReader(file)}


def test_rows_are_marked_and_answer_the_coarse_points(first_run):
    table, node = rows(first_run), TOE.model.node_ids[TOE.node]
    for coarse, size in ((f"WE-{node}-1", 16), (f"PT-{node}-1", 10)):
        assert (table[coarse]["status"], table[coarse]["damage"], table[coarse]["sub_model"]) == (
            "refined",
            "",
            "",
        )
        own = table[f"{coarse}-S"]
        assert (own["status"], own["name"], own["sub_model"]) == ("assessed", "place", f"N{node}-{size}")
        assert [own[key] for key in "xyz"] == [table[coarse][key] for key in "xyz"]
    results = hotspot.open_results(first_run / "out")
    assert hotspot.verdict(results).complete and not results.requested.any()
    assert hotspot.verdict(results).coarse == sum(row["status"] == "coarse" for row in table.values())
    assert not any("could not be assessed" in text for text in results.warnings)


def test_explain_and_the_report_tell_of_the_sub_model(solves, cli):
    text = cli("explain", "out", "place")
    assert all(
        words in text for words in ("from the sub-model", "Self-check", "whole model", "Solver values")
    )
    cli("report", "out", "--sketches", "--passing", 0)
    page = Path("out/report.html").read_text("utf-8")
    assert "left to a sub-model" in page and "scallops, toe shapes, radii" in page


def test_another_rule_solves_nothing_and_keeps_the_ids(solves, first_run):
    run(JOB.replace('"csr"', '"bv"'))
    assert not solves and rows().keys() == rows(first_run).keys()
    run()
    assert not solves and rows() == rows(first_run)


def test_a_damaged_or_outdated_sub_model_is_solved_again(solves, first_run):
    kept = sorted(Path("out/submodels").iterdir())
    kept[0].write_bytes(kept[0].read_bytes()[:-2000])
    run()
    assert len(solves) == 1 and rows() == rows(first_run)
    Path("model.bdf").write_text("$ changed\n" + Path("model.bdf").read_text())
    run(job_text() + detail_text(TOE.spot, ["weld-end"]))
    assert len(solves) == 2 and not any(path.exists() for path in kept)


def test_ctrl_c_loses_no_finished_place(solves, first_run):
    shutil.rmtree("out")

    def interrupt(step, done, total):
        if (step, done, total) == (STEP, 1, 2):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run(progress=interrupt)
    assert len(list(Path("out/submodels").iterdir())) == 1
    before = len(solves)
    run()
    assert len(solves) == before + 1 and rows() == rows(first_run)


def test_a_cluster_gives_the_same(solves, first_run):
    shutil.rmtree("out")
    with loopback(1) as cluster:
        run(scheduler=cluster.scheduler_address)
    assert not solves and rows() == rows(first_run)


def test_settings_reach_a_sub_model_by_its_own_id(solves, first_run):
    end = f"WE-{TOE.model.node_ids[TOE.node]}-1-S"
    run(JOB + f'[[detail]]\nids = ["{end}"]\nname = "mine"\nmethod = "extrapolate"\n')
    assert [
        (key, row["method"]) for key, row in rows().items() if row["name"] == "mine" and row["damage"]
    ] == [(end, "extrapolate")]


def test_a_place_that_is_asked_for_again_by_its_id_is_not_solved_again(solves):
    results = run(job_text())
    spot = np.flatnonzero(results.spots.kind == Kind.WELD_END)[0]
    again = run(job_text() + f'[[detail]]\nids = ["{results.ids[spot].decode()}"]\nrefine = true\n')
    assert again.status[spot] == Status.REFINED and results.ids[spot] + b"-S" in again.ids
    assert not solves  # the first run has kept it


def test_a_declared_bend_holds_in_the_sub_model():
    coarse = models.hold(across=3)
    details = [at_spot(coarse, kinds=["cruciform-flange"], kind="bent-knuckle")]
    results = assessed(solved(coarse), coarse.loading, detail=details)
    kinds = results.spots.kind[results.status == Status.ASSESSED].tolist()
    assert kinds.count(Kind.BENT_KNUCKLE) == 2 and Kind.CRUCIFORM_FLANGE not in kinds


def chosen(coarse, results, **keys):
    return choose(load_job(KEYS | keys), coarse.model, results)


def test_the_worst_places_and_their_element_sizes():
    coarse = models.hold(across=3, thickness=(20, 19, 12, 16))
    results = assessed(solved(coarse))
    screened = results.spots.node[results.screening.spot].tolist()
    assert set(chosen(coarse, results, refine={"worst": 3}).sizes) == set(screened[:3])

    choice = chosen(coarse, results, refine={"worst": 500, "kinds": ["cruciform-flange"]})
    assert set(choice.found.sites.kind[choice.asked].tolist()) == {Kind.CRUCIFORM_FLANGE}
    assert "asks for 500 places" in choice.warnings[0] and choice.sizes[coarse.node].tolist() == [19.5]
    barred = chosen(coarse, results, refine={"worst": 500}, detail=[at_spot(coarse, refine=False)])
    assert coarse.node not in barred.sizes
    assert chosen(coarse, results, detail=[at_spot(coarse)]).sizes[coarse.node].tolist() == [12, 19.5]


def test_close_places_share_a_sub_model_and_a_free_edge_gets_none():
    coarse = models.toe(size=200)
    line = {"box": [coarse.spot.tolist(), (coarse.spot + np.array([400, 0, 0])).tolist()], "refine": True}
    edges = {"near": coarse.spot.tolist(), "radius": 400, "kinds": ["free-edge"], "refine": True}
    results = assessed(
        solved(coarse), coarse.loading, detail=[line | {"kinds": ["weld-line", "weld-end"]}, edges]
    )
    assert len(results.joined) == 1 and len(set(results.spots.node[results.status == Status.REFINED])) == 3
    assert set(results.spots.kind[results.requested].tolist()) == {Kind.FREE_EDGE}
    assert any("a free edge gets no sub-model" in text for text in results.warnings)
