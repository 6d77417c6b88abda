"""report.html: one file that needs no network."""

from collections.abc import Callable
from datetime import date

from hotspot.core.findings import Concern
from hotspot.core.kinds import Status
from hotspot.present.report.basis import basis, file_name, job_text, run_of, run_warnings
from hotspot.present.report.checklist import MISSING, PARTLY, checklist, checklist_section, checklist_summary
from hotspot.present.report.choice import Choice
from hotspot.present.report.cover import assumed_values, page_heads, project_lines
from hotspot.present.report.figures import styled
from hotspot.present.report.gaps import not_assessed, warnings_by_concern
from hotspot.present.report.longitudinals import longitudinal_pictures
from hotspot.present.report.pictures import gallery
from hotspot.present.report.sheets import outcome_of, sheet
from hotspot.present.report.tables import laid_out, named_details, ranking_table
from hotspot.present.report.templates import asset, rendered, script_hash
from hotspot.present.report.text import clean, css_text
from hotspot.present.report.treatment import treated_toes
from hotspot.results import Results
from hotspot.results.reservations import reservations
from hotspot.results.verdict import counted, statuses, verdict, years

# Rows of failing details on the first page, by its count of reservations: the signatures must fit too.
_FAILING_UP_FRONT = (8, 8, 5, 3)


def page(
    results: Results, choice: Choice, sketches: bool, tell: Callable[[str, int, int], None]
) -> tuple[str, tuple[str, ...]]:
    """The page, and what the user should hear about it."""
    with styled():
        pictures, sheets = gallery(results, choice, sketches, tell), []
        longitudinals = longitudinal_pictures(results)
        for done, spot in enumerate(choice.sheets.tolist()):
            tell("Writing the calculation sheets", done, len(choice.sheets))
            sheets.append(sheet(results, spot, choice.number[spot], pictures.close_ups.get(spot)))
    outcome, assessed = verdict(results), statuses(results) == Status.ASSESSED
    warned = {
        concern.value: int((results.flagged(concern) & assessed & results.listed).sum())
        for concern in Concern
    }
    demanded, toes = checklist(results), treated_toes(results)
    reserved = reservations(results)
    up_front = _FAILING_UP_FRONT[min(len(reserved), len(_FAILING_UP_FRONT) - 1)]
    failing = choice.sheets[~results.fatigue.passed[choice.sheets]][:up_front]
    header, rows = ranking_table(results, choice)
    job, script = file_name(results, str(results.job.path)), asset("sort.js") + asset("contents.js")
    footer = " · ".join(filter(None, (f"Fatigue assessment: {job[:50]}", run_of(results)[:8])))
    text = rendered(
        "page.html",
        style=asset("page.css"),
        script=script,
        script_hash=script_hash(script),
        footer=css_text(footer),
        heads=[css_text(head) for head in page_heads(results.job.project)],
        project=dict(project_lines(results.job.project)),
        assumed=assumed_values(results.job.text),
        checklist=laid_out(checklist_section(results, demanded)),
        checklist_summary=checklist_summary(demanded),
        lacking=any(line.state in (MISSING, PARTLY) for line in demanded),
        toes=laid_out(toes),
        treated=len(toes.rows),
        job=job,
        job_text=job_text(results),
        today=date.today().isoformat(),
        run=run_of(results),
        results=results,
        verdict=outcome,
        reservations=reserved,
        warned=warned,
        failing=[outcome_of(results, spot, choice.number[spot]) for spot in failing],
        named=named_details(results, choice),
        basis=list(map(laid_out, basis(results))),
        overview=pictures.overview,
        longitudinals=longitudinals,
        header=header,
        rows=rows,
        choice=choice,
        gaps=list(map(laid_out, not_assessed(results, choice))),
        warnings=run_warnings(results),
        findings=list(map(laid_out, warnings_by_concern(results))),
        sheets=sheets,
        counted=counted,
        years=years,
    )
    return clean(text), tuple(filter(None, (pictures.remark, choice.sheets_cut, choice.table_cut)))
