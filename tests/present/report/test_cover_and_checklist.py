"""The project, assumed values, the rule's list of details, and treated toes."""

import re
from dataclasses import replace

import openpyxl
import pytest
import tomlkit

import hotspot
from hotspot.present.explain import sections
from hotspot.present.report.checklist import checklist
from hotspot.present.report.gaps import _scope
from hotspot.present.report.headings import in_words
from hotspot.present.report.text import on_paper
from hotspot.present.report.treatment import treated_toes, why_not_ground
from hotspot.readers.errors import InputError
from hotspot.rules.demanded import demands
from tests.present.report.made import reported, source, table_job, words, workbook

PROJECT = {"ship": "</style><b>산적화물선", "hull": 2417, "yard": "=A&B", "document": "FA-1", "revision": "B"}


def test_the_project_and_assumed_values_stand_in_front(tmp_path):
    text = tomlkit.dumps(table_job(tmp_path, {"a": 50}, project=PROJECT))
    text = text.replace("ship_length = 230", "ship_length = 230  # ASSUMED: m")
    (tmp_path / "job.toml").write_text(text, "utf-8")
    out = reported(tmp_path / "job.toml", tmp_path / "out", passing=0)
    assumed = "still marked ASSUMED: ship_length = 230."
    assert assumed in words(out, "verdict")
    assert "Ship </style><b>산적화물선 Hull no. 2417 Yard =A&B Document FA-1 Revision B" in words(out)
    assert source(out).count("</style>") == 1
    head = re.search(r'@top-right \{ content: "(.*?)"', source(out))[1]
    assert "".join(chr(int(code, 16)) for code in head.split("\\")[1:]) == "FA-1 · rev. B"
    front = [row[0] for row in workbook(out)["Verdict"]]
    assert front[2].endswith(assumed) and "Yard: =A&B" in front
    summary = openpyxl.load_workbook(out / "hotspots.xlsx")["Summary"]
    assert "=A&&B" in summary.oddHeader.left.text
    assert summary.page_setup.fitToWidth in (None, 1)
    assert "$A:$L" in re.search(r"Print_Area.*?</", workbook_xml(out))[0]


def workbook_xml(folder):
    from zipfile import ZipFile

    with ZipFile(folder / "hotspots.xlsx") as archive:
        return archive.read("xl/workbook.xml").decode()


@pytest.mark.parametrize(
    ("ship", "areas"),  # RS App 1 Tables 1 to 5
    [("tanker", "123456"), ("ore-carrier", "13456"), ("gas-carrier", "1346"), ("ro-ro", "1")],
)
def test_the_areas_of_rs(ship, areas):
    assert "".join(sorted({each.clause[-1] for each in demands("rs", ship)})) == areas


def test_each_declaration_gets_its_state(tmp_path):
    declared = [
        {"item": "lower-knuckle", "details": ["knuckle"]},
        {"item": "upper-knuckle", "design_standard": "H"},  # TSCF Table 2: assessed whatever its design
        {"item": "radiused-upper-knuckle", "design_standard": "H"},
        {"item": "scallops", "design_standard": "A"},
        {"item": "corrugations", "not_applicable": "plane bulkheads"},
        {"item": "stool-bottom", "details": ["stool", "stoool"]},
        {"item": "stringer-heel", "details": ["heel"]},
        {"item": "hatch-corners", "details": ["stool"]},
    ]
    ranges = {"knuckle": 300, "stool": 20, "heel": 20}
    job = table_job(tmp_path, ranges, checklist=declared, detail=[{"ids": ["heel"], "ignore": True}])
    job["assessment"]["ship_type"] = "tanker"
    results = hotspot.run(job)
    lines = {line.demand.item: line for line in checklist(results)}
    assert {item: line.state for item, line in lines.items()} == {
        "lower-knuckle": "assessed",
        "radiused-upper-knuckle": "design standard",
        "corrugations": "not applicable",
        "stool-bottom": "INCOMPLETE",
        "hatch-corners": "assessed",
    } | dict.fromkeys(
        "longitudinal-ends upper-knuckle stringer-heel cut-outs scallops bracket-toe stringer-toe".split(),  # noqa: SIM905
        "MISSING",
    )
    assert "FAILS" in lines["lower-knuckle"].evidence and '"stoool"' in lines["stool-bottom"].evidence
    assert lines["hatch-corners"].demand.clause == "not in the rule's list"
    assert not any("ship_type" in warning for warning in results.warnings)


@pytest.mark.parametrize("entry", [{}, {"details": ["a"], "not_applicable": "none"}, {"item": "knuckle"}])
def test_a_senseless_declaration_is_refused(tmp_path, entry):
    with pytest.raises(InputError, match="checklist"):
        hotspot.run(table_job(tmp_path, {"a": 50}, checklist=[{"item": "scallops"} | entry]))


def test_treated_toes_and_why_there_is_no_life_if_ground(tmp_path):
    detail = [
        {"ids": ["dry"], "treatment": "ground", "corrosive_years": 0},
        {"ids": ["wet"], "treatment": "ground"},  # IRS 2.6.1: no credit in a corrosive place
        {"ids": ["edge"], "treatment": "ground", "kind": "free-edge"},
    ]
    ranges = {"dry": 60, "wet": 200, "edge": 400, "plain": 50}
    hotspot.run(table_job(tmp_path, ranges, detail=detail), tmp_path / "out")
    results = hotspot.open_results(tmp_path / "out")
    toes = {row[0]: row[4:6] for row in treated_toes(results).rows}
    assert toes == {"dry": ("ground", "1 of 1 point"), "wet": ("ground", "0 of 1 point")}
    why = dict(zip(ranges, (why_not_ground(results, spot) for spot in range(4)), strict=True))
    assert why["dry"] == why["plain"] == "" and why["edge"] == "it is no weld toe"
    assert "it has corrosive years" in why["wet"] and "IRS 2.6" in why["wet"]
    assert "credit needs burr grinding" in why_not_ground(replace(results, unmet_terms={}), 1)
    assert "Run the job again" in treated_toes(replace(results, treatment=None)).notes[0]


DRY, WET = {"corrosive_years": 0}, {"corrosive_years": 10}


@pytest.mark.parametrize(
    ("rule", "life", "keys", "reason"),
    [
        ("csr", 20, DRY, ""),
        ("csr", 20, WET, "it has corrosive years (IRS 2.6)"),
        ("csr", 16, DRY, "its untreated life is under 17.01 years (IRS 2.6)"),  # 25 / 1.47
        ("csr", 16, WET, "it has corrosive years, and its untreated life is under 17.01 years (IRS 2.6)"),
        ("csr", 20, DRY | {"joint_category": "flat-bar-end"}, "it is the end connection of a longitudinal ("),
        ("irs", 20, DRY, "its untreated life is under 25 years (IRS 2.6)"),
        ("abs", 14, DRY, "its untreated life is not over 15 years (ABS"),
        ("bv", 10, WET, "it has corrosive years (BV"),
        ("bv", 10, DRY | {"yield_stress": 1000}, "its yield stress is over 960 MPa (BV"),
    ],
)
def test_only_the_terms_that_deny_the_credit_are_named(tmp_path, rule, life, keys, reason):
    ranges = {f"s{size}": size for size in range(40, 700, 2)}
    job = table_job(tmp_path, ranges, rule)
    hotspot.run(job | {"defaults": job["defaults"] | keys}, tmp_path / "out")
    results = hotspot.open_results(tmp_path / "out")
    spot = abs(results.fatigue.life - life).argmin()
    assert results.fatigue.life[spot] == pytest.approx(life, abs=0.9) and not results.fatigue.passed[spot]
    why = why_not_ground(results, spot)
    assert why.startswith(f"the rule gives no credit, because {reason}") if reason else why == ""


@pytest.mark.parametrize("rule", ["csr", "irs", "bv", "abs", "rs"])
def test_every_step_has_a_heading_in_words(tmp_path, rule):
    results = hotspot.run(table_job(tmp_path, {"a": 200}, rule))
    titles = [in_words(step).title for step in sections(results, 0)[1:]]
    assert len(titles) > 4
    assert [title for title in titles if not re.fullmatch(r"(?!From|Further)[A-Z][A-Za-z ,-]+", title)] == []


def test_commands_are_marked_for_the_screen_only():
    text = "It is <a>; `hotspot refine` writes it. Check it."
    assert (
        on_paper(text) == 'It is &lt;a&gt;. <span class="screen">`hotspot refine` writes it.</span> Check it.'
    )
    assert on_paper("<a> --all lists it.").startswith('&lt;a&gt; <span class="screen">--all</span>')


def test_the_scope_does_not_disown_the_ends_of_longitudinals(toe):
    from hotspot.core.kinds import Kind

    results = hotspot.open_results(toe)
    assert "stiffeners modelled as beams" in " ".join(_scope(results).notes)
    kind = results.spots.kind.copy()
    kind[:2] = Kind.STIFFENER_END, Kind.FILLET_ROOT
    notes = " ".join(_scope(replace(results, spots=replace(results.spots, kind=kind))).notes)
    assert "except the ends of longitudinals" in notes and "root that has no row of its own" in notes
