"""Ends of longitudinals from tables, against beam theory by hand and against a stress table."""

import numpy as np
import pytest
from openpyxl import Workbook

import hotspot
from tests.sources.longitudinals.made import (
    HULL,
    PANEL,
    RS_PAIRS,
    TEE,
    as_stress_table,
    job_of,
    rows_of,
    run,
    section,
    write,
)

END = TEE | PANEL | {"connection": 3, "point": "B"}  # K_a = 1.52, K_b = 1.67
BREADTH = 600 * 1.04 / (1 + 3 * (6 * (1 - 3**-0.5)) ** -1.35)
PER_KPA = 0.6 * 3600**2 / (12 * section(BREADTH)[1])
LOADS = [
    {"vertical_moment": 3e6, "horizontal_moment": 5e5, "axial_stress": 4, "pressure": 90},
    {"vertical_moment": -1e6, "horizontal_moment": 0, "axial_stress": 0, "pressure": 30},
]
AXIAL, PRESSURE = np.array([60 - 10 + 4, -20]), np.array([90, 30])


@pytest.mark.parametrize(
    ("rule", "keys", "f_c"),
    [
        ("csr", {}, 0.95),
        ("irs", {"route": "worldwide"}, 0.95),
        ("bv", {"scantling_factor": 0.9}, 0.9),
        ("abs", {}, 1),
    ],
)
def test_f_c_is_on_the_hull_girder_stress_alone_and_once(tmp_path, rule, keys, f_c):
    row = run(tmp_path, [END | {"toe_distance": 360, "k_d": 1.2}], LOADS, rule, HULL, **keys)["L1"]
    stress = 1.52 * f_c * AXIAL + 1.67 * 1.2 * (1 - 0.6 + 0.06) * PER_KPA * PRESSURE
    assert (row["range"], row["mean"]) == pytest.approx((np.ptp(stress), stress.mean()))
    plain = (
        job_of(tmp_path, [END], LOADS, "irs", scantlings="gross")
        if f_c == 0.95
        else job_of(tmp_path, [END], LOADS, rule)
    )
    assert row["damage"] == pytest.approx(as_stress_table(tmp_path, plain, stress, 16)["damage"])


def test_a_flange_has_a_thickness_effect_and_a_flat_bar_none(tmp_path):
    flat = {"profile": "flat", "web_height": 300, "web_thickness": 44, "k_a": 1}
    places = [TEE | {"flange_thickness": 44, "k_a": 1}, flat, flat | {"warping_factor": 2**0.1}]
    rows = run(tmp_path, places, [{"axial_stress": 60}, {"axial_stress": -60}], "csr")
    assert rows["L1"]["damage"] == pytest.approx(rows["L3"]["damage"])
    assert rows["L1"]["damage"] > 1.2 * rows["L2"]["damage"]


def test_the_waves_act_on_the_far_side_and_only_irs_has_a_splash_zone(tmp_path):
    loads = [{"wave_pressure": p, "wave_head": 2, "draught": 15.2} for p in (50, 0)]
    for rule, f_nl in (("irs", 0.4), ("bv", 1)):
        row = run(tmp_path, [END], loads, rule)["L1"]
        assert row["mean"] == pytest.approx(-1.67 * PER_KPA * f_nl * 25)


def test_toes_aft_and_forward_are_mirror_images(tmp_path):
    end = END | {"toe_distance": 200, "other_span": 2500}
    loads = [{"deflection_aft": 2, "deflection_fwd": 0}, {"deflection_aft": 0, "deflection_fwd": 0}]
    rows = run(tmp_path, [end | {"toe": "aft"}, end | {"toe": "Fwd"}], loads)
    inertia, modulus = section(BREADTH)
    shared, stiffness = 3.9 / 6100 * (1 - 1.15 / 18), 2 * 1.67 * 206_000 * inertia / modulus
    assert rows["L1"]["range"] == pytest.approx(stiffness * (shared / 3600 - 0.9 * 200 / 3600**3))
    assert rows["L2"]["range"] == pytest.approx(stiffness * shared / 2500)


def test_rs_takes_the_size_of_the_pressure_and_adds_the_range_of_deflection(tmp_path):
    loads = [
        {"pressure": 100, "deflection_aft": 0.1, "deflection_fwd": -0.2},
        {"pressure": -60, "deflection_aft": 0, "deflection_fwd": 0.1},
    ]
    job = job_of(tmp_path, [TEE | PANEL | {"spacing": 800, "k_a": 1.3, "k_b": 1.5}], loads, "rs")
    row, (inertia, modulus) = rows_of(hotspot.run(job))["L1"], section(600)
    per_kilopascal, of_deflection = (
        0.8 * 3600**2 / (12 * modulus),
        4 * 0.3 * 206_000 * inertia / modulus / 3600**2,
    )
    assert row["range"] == pytest.approx(1.5 * (40 * per_kilopascal + of_deflection))
    general = as_stress_table(tmp_path, job, [row["range"], 0], 16, joint_category="attachment")
    assert row["damage"] == pytest.approx(general["damage"] * 1.10 / 1.02)
    signed = 1.5 * (160 * per_kilopascal + of_deflection)
    life = as_stress_table(tmp_path, job, [signed, 0], 16, joint_category="longitudinal-end")["life"]
    assert f"with its sign, the life would be {life:.3g} years" in row["warnings"]


SHIP = {"depth": 21, "summer_draught": 14, "block_coefficient": 0.8, "wave_factor": 10}
OWN_LOADS = TEE | PANEL | HULL | {"k_a": 1, "k_b": 1, "hogging_moment": 3e6, "sagging_moment": -4e6}
BY_RULE = {"loads": "rule", "draught": 14, "roll_angle": 10}


def test_the_loads_of_rs_need_no_load_table(tmp_path):
    sea = {"y": 0, "z": 10, "behind": "Sea", "waterline_breadth": 40}
    job = job_of(tmp_path, [{"y": 0}, sea], [], "rs", OWN_LOADS, BY_RULE, **SHIP)
    rows = rows_of(hotspot.run(job, tmp_path / "out"))
    assert (rows["L1"]["pair"], rows["L1"]["range"]) == ("a", pytest.approx(1.15 * 0.625 * 7e3 * 8 / 400))
    crest = 1.025 * 9.81 * (4 + 1.2 * 6.3 * (1 - 4 / 28))  # the trough leaves it dry
    assert rows["L2"]["range"] == pytest.approx(crest * 0.6 * 3600**2 / (12 * section(600)[1]))
    sheets = hotspot.explain(hotspot.open_results(tmp_path / "out"), "L2")
    assert "full: d, second = full d-min" in [row[0] for sheet in sheets for row in sheet.rows]


def test_a_deflection_for_a_case_that_rs_lacks_is_refused(tmp_path):
    job = job_of(
        tmp_path, [{}], [{"case": "full a-mx", "deflection_aft": 1}], "rs", OWN_LOADS, BY_RULE, **SHIP
    )
    with pytest.raises(hotspot.InputError, match='Did you mean "full a-max"'):
        hotspot.run(job)


def test_gross_sizes_lose_half_their_corrosion_addition(tmp_path):
    # t_c is 2.5 mm on the stiffener, and 2 mm on the plating.
    gross = END | {"space": "ballast-tank", "space_behind": "external"}
    net = {"web_thickness": 9.75, "flange_thickness": 14.75, "flange_width": 148.75, "plate_thickness": 15}
    rows = run(tmp_path, [gross, END | net | {"web_height": 401.125}, END], LOADS, "irs", HULL)
    assert rows["L1"]["thickness"] == 14.75
    assert rows["L1"]["damage"] == pytest.approx(rows["L2"]["damage"])
    assert rows["L1"]["range"] > rows["L3"]["range"] + 3


def test_a_detail_overrules_a_cell_and_a_cell_the_defaults(tmp_path):
    places = [{}, {"k_a": 2, "curve": "F"}, {"k_a": 2, "curve": "F", "y": -20}, {"y": 0}]
    detail = [
        {"box": [[0, -30, 0], [200, -10, 30]], "k_a": 3, "curve": "G"},
        {"ids": ["L4"], "ignore": True},
    ]
    job = job_of(
        tmp_path, places, [{"axial_stress": 50}, {"axial_stress": 0}], "abs", TEE | {"k_a": 1}, None, detail
    )
    results = hotspot.run(job)
    rows = rows_of(results)
    assert [rows[name]["range"] for name in ("L1", "L2", "L3")] == pytest.approx([50, 100, 150])
    curve = next(factor for factor in results.fatigue.factors if factor.symbol == "curve")
    assert [curve.choices[int(each)] for each in curve.values] == ["E", "F", "G"]
    assert rows["L4"]["status"] == "ignored"


def test_the_connections_that_would_pass_do_pass(tmp_path):
    loads = [{"axial_stress": 33, "pressure": 33}, {"axial_stress": 0, "pressure": 0}]
    every = [END | {"connection": k, "attachment_length": 200} for k in range(1, 33)]
    rows = run(tmp_path, every, loads, "csr")
    passing = [str(k) for k in range(1, 33) if rows[f"L{k}"]["passed"]]
    assert 5 < len(passing) < 27
    assert {row["passing_connections"] for row in rows.values() if not row["passed"]} == {", ".join(passing)}
    assert {row["passing_connections"] for row in rows.values() if row["passed"]} == {""}


def test_a_missing_row_or_cell_leaves_that_end_unassessed(tmp_path):
    job = job_of(tmp_path, [END] * 3, LOADS, defaults=HULL)
    rows = [("L1", 1, 5), ("L1", 2, 0), ("L2", 1, 5), ("L3", 1, 5), ("L3", 2, "")]
    write(tmp_path / "loads.csv", [dict(zip(("name", "case", "pressure"), row, strict=True)) for row in rows])
    results = hotspot.run(job)
    assert [rows_of(results)[name]["status"] for name in ("L1", "L2", "L3")] == [
        "assessed",
        "no-stress",
        "no-stress",
    ]
    assert hotspot.verdict(results).word == "INCOMPLETE"


def test_a_column_that_only_another_file_has_is_nil(tmp_path):
    job = job_of(tmp_path, [END], [{"pressure": 10}])
    job["model"]["files"].append(
        write(tmp_path / "more.csv", [{"name": "L1", "case": 2, "axial_stress": -5}])
    )
    assert rows_of(hotspot.run(job))["L1"]["range"] == pytest.approx(16.7 * PER_KPA + 7.6)


def test_one_workbook_with_units_in_its_headings(tmp_path):
    book = Workbook()
    book.active.append(["Name", "Kind", "Span [m]", "Edge weld", "Point", "Connection"])
    book.active.append(["side 1", "Stiffener End", 3.6, False, "b", 3])
    loads = book.create_sheet("loads")
    for row in (["Name", "Case", "Pressure [MPa]"], ["side 1", 1, 0.05], ["side 1", 2, 0]):
        loads.append(row)
    book.save(tmp_path / "ship.xlsx")
    job = job_of(tmp_path, [{}], [], defaults=TEE | PANEL | {"span": 9000})
    job["model"]["files"] = [str(tmp_path / "ship.xlsx")]
    assert rows_of(hotspot.run(job))["side 1"]["range"] == pytest.approx(1.67 * 50 * PER_KPA)


@pytest.mark.parametrize("rule", ["bv", "abs", "rs"])
def test_a_spectral_job_sees_the_same_stress_as_a_stress_table(tmp_path, rule):
    waves = [
        {
            "heading": heading,
            "frequency": round(w, 2),
            "case": case,
            "real": size * np.exp(-3 * w * w),
            "imag": w * (case - 1) / 30,
        }
        for heading in range(0, 360, 30)
        for w in np.arange(0.2, 1.9, 0.1)
        for case, size in ((1, 0.15), (2, 0.06))
    ]
    condition = {"waves": write(tmp_path / "waves.csv", waves), "still_water": 2, "speed": 0}
    job = job_of(
        tmp_path, [END | {"k_a": 1.52, "k_b": 1.67}], LOADS, rule, HULL, condition, approach="spectral"
    )
    row = rows_of(hotspot.run(job))["L1"]
    per_kilopascal = 0.6 * 3600**2 / (12 * section(600)[1]) if rule == "rs" else PER_KPA
    stress = 1.52 * AXIAL + 1.67 * per_kilopascal * PRESSURE
    plain = as_stress_table(tmp_path, job, stress, 16, joint_category="longitudinal-end")
    assert row["damage"] == pytest.approx(plain["damage"], rel=1e-5) and row["damage"] > 1e-3


def test_a_time_domain_job_sees_the_same_stress_as_a_stress_table(tmp_path):
    time = np.arange(0, 600, 0.5)
    record = [{"time": t, "1": 0.4 * np.sin(0.6 * t), "2": 0.3 * np.sin(0.9 * t)} for t in time]
    runs = write(tmp_path / "runs.csv", [{"probability": 1, "loads": write(tmp_path / "record.csv", record)}])
    job = job_of(
        tmp_path, [END], LOADS, "bv", HULL, {"histories": runs}, approach="time-domain", mean_stress=False
    )
    row = rows_of(hotspot.run(job, tmp_path / "out"))["L1"]
    plain = as_stress_table(tmp_path, job, 1.52 * AXIAL + 1.67 * PER_KPA * PRESSURE, 16)
    assert row["damage"] == pytest.approx(plain["damage"], rel=1e-5) and not row["passed"]
    assert "Connection types that would pass" in str(
        hotspot.explain(hotspot.open_results(tmp_path / "out"), "L1")
    )


def test_a_table_may_be_ignored_as_a_whole(tmp_path):
    rows = run(tmp_path, [END], LOADS, "rs", detail=[{"kinds": ["stiffener-end"], "ignore": True}])
    assert rows["L1"]["status"] == "ignored"


def test_keys_and_loads_that_nothing_uses_are_named(tmp_path):
    end = TEE | {"k_a": 1, "k_b": 1, "toe_distance": 100}
    job = job_of(
        tmp_path,
        [end],
        [{"cross_stress": 5}, {"cross_stress": 0}],
        "rs",
        {"cutout": 200},
        {"pairs": RS_PAIRS},
    )
    results = hotspot.run(job)
    assert any("cutout in [defaults], toe_distance in connections.csv" in text for text in results.warnings)
    assert "a load that its kind does not use" in rows_of(results)["L1"]["warnings"]


@pytest.mark.parametrize(
    ("wrong", "words"),
    [
        ({"profile": "zed"}, 'profile: "zed" is not allowed. Give "tee"'),
        ({"profile": ""}, "profile is missing"),
        ({"connection": 33}, "less than or equal to 32"),
        ({"connection": 3.5}, "whole number"),
        ({"connection": ""}, "factors are missing"),
        ({"connection": 25}, "attachment_length is missing"),
        ({"span": 0}, "span: 0.0 is not allowed"),
        ({"span": 3.6}, "mm"),
        ({"spacing": ""}, "spacing is missing"),
        ({"web_height": 0.4}, "mm, without the flange"),
        ({"toe_distance": 0.15}, "Give it in mm"),
        ({"toe_distance": 2000}, "nearer end"),
        ({"overhang": 100}, "nearer edge"),
        ({"profile": "bulb", "web_height": 180}, "no bulb of height 180 mm"),
        ({"kind": "stifener-end"}, "Did you mean stiffener-end"),
        ({"kind": "hatch-corner"}, "Use rule abs"),
        ({"name": "L1"}, "second row"),
        ({"z": 18_000}, "length unit"),
        ({"z": ""}, "z is missing"),
        ({"overlapped": "perhaps"}, "true or false"),
        ({"curve": "Q"}, 'no S-N curve "Q"'),
        ({"k_b": 0}, "take a load off"),
        ({"space": "void"}, "corrosion additions of IRS"),
    ],
)
def test_a_bad_cell_is_refused_with_its_row(tmp_path, wrong, words):
    with pytest.raises(hotspot.InputError) as refusal:
        run(tmp_path, [END, END | wrong], LOADS, "csr", HULL)
    assert "connections.csv, line 3" in str(refusal.value) and words in str(refusal.value)


@pytest.mark.parametrize(
    ("places", "loads", "words"),
    [
        ([END | {"overlaped": "true"}], LOADS, "Did you mean overlapped"),
        ([END], [{"axial_stress": 1, "presure": 5}] * 2, "Did you mean pressure"),
        ([END], [{"name": "L 1", "pressure": 5}] * 2, "Did you mean L1"),
        ([END], [{"wave_pressure": 5}] * 2, "no wave_head"),
        ([END | {"toe_distance": 100}], [{"deflection_aft": 1}] * 2, "toe is missing"),
        ([END | {"x": 0.1, "y": 0.02, "z": 0.018}], LOADS, "length unit"),
        ([END], [], "connection table with no loads"),
    ],
)
def test_tables_that_would_lose_a_load_are_refused(tmp_path, places, loads, words):
    with pytest.raises(hotspot.InputError, match=words):
        run(tmp_path, places, loads, "csr", HULL)


def test_a_stress_table_cannot_be_declared_an_end(tmp_path):
    job = job_of(tmp_path, [END], LOADS, detail=[{"ids": ["weld"], "kind": "stiffener-end"}])
    with pytest.raises(hotspot.InputError, match="cannot hold a stiffener-end"):
        as_stress_table(tmp_path, job, [100, 0], 16)


def test_the_tables_of_joints_and_of_longitudinals_share_a_job(tmp_path):
    job = job_of(tmp_path, [END], LOADS, defaults=HULL)
    root = [{"name": "seam", "kind": "butt-root", "thickness": 0.02}]
    loads = [{"name": "seam", "case": case, "axial": stress} for case, stress in ((1, 30), (2, 0))]
    job["model"]["files"] += [write(tmp_path / "joints.csv", root), write(tmp_path / "forces.csv", loads)]
    rows = rows_of(hotspot.run(job))
    assert rows["seam"]["range"] == pytest.approx(30)
    assert rows["L1"]["range"] == pytest.approx(1.52 * 74 + 1.67 * 60 * PER_KPA)


def test_init_and_info_say_what_a_job_must_add(tmp_path, cli, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = job_of(tmp_path, [END], LOADS)["model"]["files"]
    assert "vertical_inertia, neutral_axis, horizontal_inertia" in cli("info", *files)
    assert "fill in vertical_inertia" in cli("init", *files)
    assert "line 2: L1: vertical_inertia is missing" in cli("run", "job.toml", code=2)
    text = (tmp_path / "job.toml").read_text("utf-8")
    for key in HULL:
        text = text.replace(f"# {key}", key)
    (tmp_path / "job.toml").write_text(text, "utf-8")
    assert "stiffener-end" in cli("run", "job.toml")
