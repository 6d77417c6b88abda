"""What the window shows, off screen, against the formula that made the tank's stresses."""

import tomllib
from dataclasses import replace

import numpy as np
import pytest

import hotspot
from hotspot.core.kinds import Kind
from hotspot.present.pictures import colours
from hotspot.present.pictures.displayed_model import of_results, open_displayed_model
from hotspot.present.pictures.state import Layer
from hotspot.window.picking import shell_at, spot_at
from tests.window.hands import press, words
from tests.window.tank import CASES, FAR_FACE, JOB, LID, PAIR_SHARES, stress_range, toe, write_tank


def pixel_of(window, point):
    x, y = window.stage.camera.project(np.asarray(point, float), window.stage.size)
    return round(y) + window.stage.box[1], round(x) + window.stage.box[0]


def band_seen(window, point):
    """The legend's entry for the colour on the screen at a point. Shading changes brightness only."""
    seen = np.asarray(window.viewport.scene.picture())[pixel_of(window, point)].astype(float)
    entries = window.stage.contour_legend.entries
    likeness = [seen @ colour / np.linalg.norm(colour) / np.linalg.norm(seen) for colour, _ in entries]
    assert max(likeness) > 0.9995
    text = entries[np.argmax(likeness)][1].replace("under", "-inf to")
    return [float(each) for each in (text[5:] + " to inf" if "over" in text else text).split(" to ")]


def test_the_lid_is_cut_away_and_the_contour_is_of_the_face_seen(window, displayed):
    window.select(toe(displayed, 0))
    stage, centre = window.stage, np.array([105.0, 95, 0])
    exact = stress_range(centre[None])[0]
    assert stage.camera.toward[2] > 0.3 and stage.camera.toward[0] < 0  # above the plate, and beyond the toe
    for share in (PAIR_SHARES[0], PAIR_SHARES[1]):
        low, high = band_seen(window, centre)
        assert low <= share * exact <= high < np.inf
        press(window, "p")
    press(window, "c")
    low, high = band_seen(window, centre)
    assert low <= PAIR_SHARES[2] * exact <= high and "ballast: HSM (does not govern)" in words(window)

    press(window, "c", "3", "3")  # from below
    low, high = band_seen(window, centre)
    assert low <= FAR_FACE * exact <= high < exact
    press(window, "r", "x")
    assert shell_at(stage, *stage.camera.project(centre, stage.size))[1][2] == pytest.approx(LID)
    press(window, "x")
    assert shell_at(stage, *stage.camera.project(centre, stage.size))[1] == pytest.approx(centre)


def test_every_detail_is_in_plain_sight(window, displayed):
    stage = window.stage
    for spot in stage.marks.listed.tolist():
        stage.select(spot)
        stage.frame()
        stage.aim()
        assert stage.camera.toward @ displayed.spots.normal[spot] > 0.3
        target = stage.close_up.targets[0]
        found = shell_at(stage, *stage.camera.project(target, stage.size))
        assert found is None or (found[1] - target) @ stage.camera.toward < 0


def test_a_selection_leaves_the_model_and_markers_alone(window):
    stage = window.stage
    small = [*stage._faces, stage._local_mesh]

    def stamps():
        return [(id(p.mesh), p.mesh.GetMTime()) for p in window.viewport.scene.parts if p not in small]

    before, actors = stamps(), window.viewport.scene.renderer.GetActors().GetNumberOfItems()
    press(window, "down", "down", "p", "f", "esc", "down")
    assert stamps() == before and window.viewport.scene.renderer.GetActors().GetNumberOfItems() == actors
    assert 0 < stage._faces[0].mesh.n_cells < stage.plates.mesh.n_cells


def test_the_panel_gives_the_extrapolation(window, displayed):
    spot = toe(displayed, 0)
    window.select(spot)
    # Each read-out point is reached from the two rows of centres beside line A-A.
    inner, outer = (stress_range(np.array([[115.0, y, 0], [105.0, y, 0]])) for y in (115, 105))
    near, far = 1.5 * inner - 0.5 * outer
    text, fatigue = words(window), displayed.results.fatigue
    for expected in (f"{near:.1f}", f"{far:.1f}", f"{1.5 * near - 0.5 * far:.1f} MPa", "FAILS", "weld-end"):
        assert expected in text
    assert f"damage {fatigue.damage[spot]:.3g}" in text and "f_mean" in text and "along the weld" in text
    assert "read out at 5, 15 mm" in words(window, "view")
    used = displayed.model.coordinates[displayed.model.shells.corners[window.stage.close_up.used.row]].mean(
        axis=1
    )
    assert {tuple(each) for each in used} == {(x, y, 0) for x in (105, 115) for y in (105, 115, 125, 135)}


def test_hidden_markers_cannot_be_picked_until_the_plate_is_hidden(window, displayed):
    stage, spot = window.stage, toe(displayed, 2)  # it passes
    place = stage.camera.project(displayed.spots.position[spot], stage.size)
    assert spot_at(stage, *place) is None
    window.viewport.pointer = tuple(place)
    press(window, "h")
    assert (stage.plating.shown == (displayed.model.shells.thickness < 14)).all()
    assert spot_at(stage, *place) == spot
    press(window, "u")
    assert spot_at(stage, *place) is None
    press(window, "g")
    assert spot_at(stage, *place) == spot


def test_layers(window, displayed):
    press(window, "t")
    assert [text for _, text in window.stage.plate_legend.entries] == ["14", "10"]
    press(window, "s")
    assert (displayed.spots.position[window.stage.marks.listed, 2] == LID).all()
    press(window, "down")
    assert (
        "Screening only" in words(window) and "TOO COARSE" in words(window) and "years" not in words(window)
    )
    press(window, "m")
    window.table.heading.linkActivated.emit("too-coarse-edge")
    assert len(window.stage.marks.listed) == 2 * 16  # both faces of the lid's free edges


def test_any_keys_in_any_order(window, tank, tmp_path):
    from hotspot.window import keys

    names = sorted({key.names.split()[0].lower() for key in keys.ALL} - {"w", "q", "ctrl+o", "ctrl+r"})
    window.viewport.pointer = (400, 300)
    for name in np.random.default_rng(1).permutation(names):
        press(window, name)
        spot = window.stage.state.spot
        if spot is not None and window.page is None:
            assert words(window).startswith(window.stage.displayed.id(spot))


def test_the_entry_pastes_into_a_job_and_names_stay_text(window, displayed, tmp_path):
    name, spot = 'a "toe" $\\sigma$ <b>\n브래킷', toe(displayed, 1)
    named = replace(
        displayed.results, names=("", name), name=(np.arange(len(displayed.ids)) == spot).astype(int)
    )
    window.open(replace(displayed, results=named), Layer.LIFE, spot)
    assert name.replace("\n", " ") in words(window)
    press(window, "d")
    (entry,) = window.told
    remeshed = "\n".join(line.removeprefix("# ") for line in entry.splitlines() if "ids" not in line)
    assert tomllib.loads(remeshed)["detail"][0]["near"] == [480, 600, 0]
    for text in (entry, remeshed):
        again = hotspot.run(write_tank(tmp_path, job=JOB + text))
        assert again.names[1] == name and again.ids[again.name == 1].tolist() == [displayed.ids[spot]]


def test_a_picture_never_replaces_another(window, displayed, tmp_path):
    window.open(replace(displayed, folder=tmp_path), Layer.LIFE, None)
    (tmp_path / "overview.png").write_text("mine")
    press(window, "w")
    assert (tmp_path / "overview.png").read_text() == "mine" and (tmp_path / "overview (2).png").exists()


def test_a_pass_that_rests_on_a_default_stands_beside_the_verdict(window, tmp_path):
    assert window.verdict.reservation.isHidden()
    job = JOB.replace('"csr"', '"irs"\nyears_in_service = 5')
    cases = {name: 0.4 * share for name, share in CASES.items()}
    gross = hotspot.run(
        write_tank(tmp_path, cases=cases, job=job.replace('"irs"', '"irs"\nscantlings = "gross"'))
    )
    worst = gross.fatigue.damage.argmax()
    job += f"damage_limit = {0.99 * gross.fatigue.damage[worst]}\n"
    results = hotspot.run(write_tank(tmp_path, cases=cases, job=job))
    window.open(of_results(results), Layer.LIFE, None)
    beside = window.verdict.reservation
    assert "23 of 23 details pass" in words(window, "verdict") and not beside.isHidden()
    assert f"At {gross.ids[worst].decode()}, the pass rests on the default of net scantlings" in beside.text()
    assert f"damage of {gross.fatigue.damage[worst]:.3f}" in beside.text() and "Press i for" in beside.text()
    press(window, "i")
    assert "Give scantlings" in words(window) and "After 5 years in service" in words(window)


def test_solver_files_show_the_welds_found(window, tank):
    raw = open_displayed_model(tank / "tank.vtu")
    window.open(raw, Layer.LIFE, None)
    assert words(window, "verdict").startswith("NOT ASSESSED") and "3 weld lines" in words(window, "verdict")
    assert (raw.spots.kind[window.stage.marks.listed] == Kind.WELD_END).sum() == 6
    press(window, "down", "c", "p", "f", "l", "s", "t", "m", "d", "esc")
    assert "FINE ENOUGH" in words(window) and "[[detail]]" in window.told[0]


def test_a_spectral_run_shows_what_does_the_damage(window, tmp_path):
    (tmp_path / "scatter.csv").write_text("hs,tz,probability\n1,7.5,0.5\n6,7.5,0.5\n")
    rows = [f"{h},{w / 10},{1 if h == 180 else 2},2" for h in range(0, 360, 30) for w in range(2, 21)]
    (tmp_path / "waves.csv").write_text("\n".join(["heading,frequency,real,imag", *rows]))
    job = JOB[: JOB.index("[assessment]")] + (
        '[assessment]\nrule = "bv"\nship_length = 230\napproach = "spectral"\nscatter = "scatter.csv"\n'
        'mean_stress = false\n[[condition]]\nname = "full load"\nfraction = 1.0\nspeed = 0\n'
        'waves = "waves.csv"\n[defaults]\nyield_stress = 315\ncorrosive_years = 0\nweld_leg = 7\n'
    )
    hotspot.run(write_tank(tmp_path, cases={"1": 0.3, "2": 0.0}, job=job), tmp_path)
    spectral = open_displayed_model(tmp_path)
    window.open(spectral, Layer.LIFE, toe(spectral, 0))
    window.save_picture(tmp_path / "seen.png")
    text = words(window)
    assert "Wave damage by heading 180" in text and "Wave damage by frequency" in text
    assert "Wave damage by sea state Hs 6" in text
    press(window, "p", "f", "c")
    assert window.stage.contour_legend


def test_red_is_failing_whatever_the_rounding():
    lives, passed = np.array([3, 24.99, 25.0, 25.0, np.inf]), np.array([0, 0, 0, 1, 1], bool)
    assert colours.life_band(lives, passed, 25).tolist() == [0, 2, 2, 3, 5]


def test_a_name_labels_only_the_worst_of_its_details(displayed, window):
    rows = [toe(displayed, k) for k in range(3)]
    name = np.zeros_like(displayed.results.name)
    name[rows] = 1
    named = of_results(replace(displayed.results, names=("", "toes"), name=name))
    window.open(named)
    shown = words(window, "view")
    assert shown.count("toes") == 1 and f"{displayed.id(rows[0])}:" in shown
