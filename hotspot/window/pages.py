"""What the panel on the right shows: the selection, the run, or the keys."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtWidgets import QLabel, QWidget

from hotspot.core.kinds import Kind, Status
from hotspot.details import traits
from hotspot.present.explain.profile import along_line, profile
from hotspot.present.pictures.colours import CAUTION, CHOSEN, FAIL, INK, MUTED, PASS
from hotspot.present.pictures.displayed_model import DisplayedModel
from hotspot.present.shown_loads import shown_loads
from hotspot.results import Results
from hotspot.results.reservations import reservations
from hotspot.results.verdict import counted, years
from hotspot.window import charts, facts, keys
from hotspot.window.look import button, chip, css, link, rich_label, span
from hotspot.window.page import Page, breakable

if TYPE_CHECKING:
    from hotspot.window.window import Window

_STATES = {
    Status.ASSESSED: "FINE ENOUGH TO ASSESS",
    Status.COARSE: "NOT ASSESSED: TOO COARSE",
    Status.NO_STRESS: "NOT ASSESSED: DATA MISSING",
    Status.REFINED: "ASSESSED IN A SUB-MODEL",
    Status.HIDDEN_WELD: "NOT ASSESSED: HIDDEN WELD",
    Status.IGNORED: "IGNORED BY THE JOB",
}


def _state(status: int) -> str:
    return _STATES.get(Status(status), f"NOT ASSESSED: {Status(status).name.replace('_', ' ')}")


def spot_page(window: "Window", spot: int) -> Page:
    displayed, page = window.stage.displayed, Page(window.ratio)
    results, warnings = displayed.assessed(spot), facts.warnings(displayed, spot)
    caution = button(f"⚠ {counted(len(warnings), 'warning')}", lambda: window.scroll_to(listed), "caution")
    page.title(displayed.id(spot), *([caution] if warnings else []))
    if displayed.name(spot) not in ("", displayed.id(spot)):
        page.say(displayed.name(spot), size=13)
    page.set_life(life_part(window, spot))
    if results:
        page.rows([*facts.outcome(results, spot), *facts.place(displayed, spot)])
    else:
        page.rows(facts.place(displayed, spot))
    if displayed.results:
        _buttons(page, window, spot)
    if results:
        _charts(page, window, results, spot)
        _ranges(page, window, *results.home(spot))
    elif displayed.results and (rows := facts.screened(displayed.results, spot)):
        page.heading("Screening only: not a hot spot result")
        page.rows(rows)
    if warnings:
        listed = page.heading("Warnings")
        page.warnings(warnings)
    if results:
        _factors(page, *results.home(spot))
    return page


def life_part(window: "Window", spot: int) -> Page:
    page = Page(window.ratio)
    displayed, results = window.stage.displayed, window.stage.displayed.assessed(spot)

    def line(passed: bool, life: float, damage: float) -> None:
        assert displayed.results
        word, colour = ("PASSES", PASS) if passed else ("FAILS", FAIL)
        if displayed.superseded[spot]:
            word, colour = "JOINT GOVERNS", MUTED
        damage_text = facts.damage_text(damage, float(displayed.results.fatigue.limit_at(spot)))
        words = span(f"{years(life)} years, damage {damage_text}", size=13, bold=True)
        page.across(chip(QLabel(), word, colour), rich_label(words))

    if new := window.editor.outcomes.get(spot):
        if new.status == Status.ASSESSED:
            line(new.passed, new.life, new.damage)
        else:
            page.across(chip(QLabel(), _state(new.status), MUTED), QWidget())
        page.say("With the change. All below is from before it, until the run ends.", CAUTION, 11)
    elif window.editor.stale:
        page.across(chip(QLabel(), "UPDATING", MUTED), QWidget())
        page.say("All below is from before the change, until the run ends.", CAUTION, 11)
    elif results:
        line(results.fatigue.passed[spot], results.fatigue.life[spot], results.fatigue.damage[spot])
    else:
        page.across(chip(QLabel(), _state(displayed.status[spot]), MUTED), QWidget())
    if before := window.editor.life_before(spot):
        page.say(f"Before the last change: {before}.", MUTED, 11)
    return page


def _buttons(page: Page, window: "Window", spot: int) -> None:
    made = [button("Change…", partial(window.press, keys.BY_NAME["f2"]))]
    displayed = window.stage.displayed
    if displayed.status[spot] == Status.REFINED and (heir := displayed.heir(spot)) is not None:
        made = [button(f"Go to {displayed.id(heir)}", partial(window.select_soon, heir), "main")]
    elif displayed.refinable(spot):
        made.insert(0, button("Refine here", partial(window.press, keys.BY_NAME["ctrl+r"]), "main"))
    page.across(*made, QWidget())


def _charts(page: Page, window: "Window", results: Results, spot: int) -> None:
    stage, (own, row) = window.stage, results.home(spot)
    fatigue = own.fatigue
    for axis, (labels, values) in shown_loads(own).damage_shares(row).items():
        page.heading(f"Wave damage by {axis}")
        page.chart(partial(charts.share_chart, y=0, labels=labels, shares=values))
    found = profile(own, row, stage.load)
    if found and (found.point_distance.any() or (len(found.point_range) and len(found.element_range))):
        other = " (does not govern)" if found.pair != fatigue.pair[row] else ""
        page.heading(f"Stress range, MPa: {shown_loads(own).name(found.pair)}{other}")
        page.chart(partial(charts.stress_chart, y=0, profile=found))
    distance, damage, rows = along_line(own, row)
    if len(distance) > 1:
        line, limit = (distance, damage, rows + spot - row), float(fatigue.limit_at(row))
        page.heading(f"Damage along the {'weld' if traits(own.spots.kind[row]).welded else 'edge'}")
        page.chart(
            lambda canvas: charts.damage_chart(
                canvas, 0, line, float(fatigue.damage[row]), limit, stage.lives, window.select_soon
            )
        )
        if stage.displayed.superseded[line[2]].any():
            page.say("Violet: ordinary read-out; the joint's shifted one governs there.", MUTED, 10)


def _ranges(page: Page, window: "Window", results: Results, spot: int) -> None:
    fatigue = results.fatigue
    if fatigue.ranges is None or not fatigue.pairs:
        return
    side = int(fatigue.side[spot])
    two_sectors = traits(results.spots.kind[spot]).shell is not None
    page.heading(f"Ranges, MPa: {facts.SIDES[side]}" if two_sectors else "Ranges, MPa")
    headings = ("Δσ₁", "mean", "Δσ₂", "mean") if two_sectors else ("Δσ", "mean")
    titles = "".join(f'<td align="right">{span(text, MUTED, 11)}</td>' for text in headings)
    rows = [f"<tr><td></td>{titles}</tr>"]
    for pair in range(len(fatigue.pairs)):
        governs = bool(pair == fatigue.pair[spot])
        cells = f"<td>{link(pair, span(shown_loads(results).name(pair), INK, 11, governs))}</td>"
        both = np.stack([each[spot, pair, side % 2] for each in (fatigue.ranges.range, fatigue.ranges.mean)])
        for k, value in enumerate(both.T.ravel()[: len(headings)]):
            bold = governs and bool(k // 2 + 1 == fatigue.sector[spot])
            text = span("–" if np.isnan(value) else f"{value:.1f}", INK, 11, bold)
            cells += f'<td align="right" width="48">{link(pair, text)}</td>'
        shade = f' bgcolor="{css(CHOSEN)}"' if pair == window.stage.load else ""
        rows.append(f"<tr{shade}>{cells}</tr>")
    page.table(rows, wide=True).linkActivated.connect(
        lambda pair: window.soon(lambda: window.change(replace(window.stage.state, load=int(pair))))
    )


def _factors(page: Page, results: Results, spot: int) -> None:
    page.heading("Factors, for what governs")
    if len(environments := results.fatigue.labels.get("environment", ())) > 1:
        page.say(f"Two values are {' / '.join(environments)}.", MUTED, 11)
    rows = [
        f'<tr><td width="62">{span(symbol, INK, 11, True)}</td><td width="96">{span(value, INK, 11)}</td>'
        f"<td>{span(breakable(meaning), MUTED, 11)}</td></tr>"
        for symbol, value, meaning in facts.factors(results.fatigue, spot)
    ]
    page.table(rows, wide=True)
    page.say(f"In full, with clauses: hotspot explain DIR {results.ids[spot].decode()}", MUTED, 11)


def run_page(displayed: DisplayedModel, ratio: float) -> Page:
    results, model, page = displayed.results, displayed.model, Page(ratio)
    page.title("The run" if results else "The model")
    page.say(": ".join(displayed.headline))
    if results:
        page.warnings(reservations(results))
    counts = f"{counted(len(model.shells), 'shell')}, {counted(len(model.beams), 'beam')}"
    rows = [("Model", counts if displayed.has_mesh else "none: the input is tables")]
    if results:
        rows += [("Rule", results.fatigue.rule), ("Units", results.job.model.units)]
        rows += [("Conditions", ", ".join(each.name for each in results.job.condition))]
        rows += [("File", each.path) for each in results.inputs[:8]]
        if len(results.inputs) > 8:
            rows.append(("", f"and {len(results.inputs) - 8} more"))
    page.rows(rows)
    page.heading("Points found")
    fine, rows = "assessed" if results else "fine enough", []
    for kind in np.unique(displayed.spots.kind):
        status = displayed.status[displayed.spots.kind == kind]
        rows.append((Kind(kind).label, f"{len(status):,}; {(status == Status.ASSESSED).sum():,} {fine}"))
    page.rows(rows, 120)
    if displayed.warnings:
        page.heading("Warnings")
        page.warnings(displayed.warnings)
    return page


def entry_page(entry: str, ratio: float) -> Page:
    page = Page(ratio)
    page.title("Entry for the job")
    page.say("It is also printed in the terminal, ready to paste.", MUTED)
    page.add(
        "<br>" + "<br>".join(span(each, MUTED if each[:1] == "#" else INK) for each in entry.splitlines())
    )
    return page


def keys_page(ratio: float) -> Page:
    page = Page(ratio)
    page.title("Mouse and keys")
    for title, rows in keys.manual().items():
        page.heading(title)
        page.rows(rows, 92)
    return page
