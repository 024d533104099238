"""The write-up's HTML. It holds no script, loads nothing, and carries the case itself, hidden."""

import re
from html import escape
from pathlib import Path

from geo_es.analysis.cases.case import Case
from geo_es.analysis.cases.stored import case_as_html
from geo_es.analysis.cases.text import MADE_UP, published_verdict
from geo_es.analysis.path.result import PathResult
from geo_es.analysis.path.wording import path_caption, when_words
from geo_es.drawing.svg import escaped
from geo_es.drawing.tables.key_figures import key_figures_html
from geo_es.drawing.tables.rows import html_table, reading_rows
from geo_es.drawing.write_up.figures import Figure, case_figures
from geo_es.drawing.write_up.wording import WORKING_LEAD, credit_lines, uncertainties
from geo_es.drawing.write_up.working import Step, working

_STYLE = Path(__file__).with_name("page.css").read_text(encoding="utf-8")
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'"
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def write_up_html(case: Case) -> str:
    """Return a case as one page of HTML, which needs no script or network, and which geo-es can open again."""
    path = case.path()
    figures, fault = case_figures(case, path)
    chart, side, *ionogram = (_figure(number, figure) for number, figure in enumerate(figures, 1))
    notes = escape(_CONTROL.sub("", case.notes).strip())
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escaped(path_caption(path).removesuffix("."))}</title>
<style>
{_STYLE}</style>
</head>
<body>
<main>
{_heading(case, path)}
{_conclusion(case, path)}
<div class="pair">{chart}<div>{side}{key_figures_html(path)}</div></div>
{"".join(ionogram)}{fault and f'<p class="warning">{escaped(fault)}</p>'}
<section class="whole"><h2>The working</h2><p>{escaped(WORKING_LEAD)}</p>
<table class="working">{"".join(map(_step, working(case, path)))}</table></section>
<section><h2>What is uncertain</h2>{_list(uncertainties(case, path))}</section>
{notes and f'<section><h2>The author’s notes</h2><div class="notes" dir="auto">{notes}</div></section>'}
<footer class="credits whole">{_list(credit_lines(case))}</footer>
</main>
{case_as_html(case)}
</body>
</html>
"""


def _heading(case: Case, path: PathResult) -> str:
    facts = [
        when_words(path.time_utc) or "No date given",
        f"{path.freq_mhz:.10g} MHz" if path.freq_mhz else "",
        {True: "heard", False: "not heard", None: ""}[case.heard],
        f"report {path.report}" if path.report else "",
    ]
    return (
        f'<header><p class="kind">Sporadic E: a case study</p><h1>{escaped(" to ".join(path.end_names()))} '
        f"<small>{escaped(' · '.join(filter(None, facts)))}</small></h1></header>"
    )


def _conclusion(case: Case, path: PathResult) -> str:
    verdict = published_verdict(case, path)
    warning = f'<p class="warning">{escaped(MADE_UP)}</p>' if case.readings.is_made_up else ""
    rows = [
        ({"Hop": number} if path.hops > 1 else {}) | row
        for number, point in enumerate(path.reflections, 1)
        for row in reading_rows(point)
    ]
    readings = f'<div class="readings">{html_table(rows)}</div>' if rows else ""
    return (
        f'{warning}<section class="conclusion {verdict.tone}"><h2>{escaped(verdict.words)}</h2>'
        f"<p>{escaped(verdict.sentence)}</p></section>{readings}"
    )


def _figure(number: int, figure: Figure) -> str:
    return (
        f'<figure class="{figure.name.replace(" ", "-")}">{figure.drawing.svg(f"The {figure.name}")}'
        f"<figcaption><b>{number}.</b> {escaped(figure.caption)}</figcaption></figure>"
    )


def _step(step: Step) -> str:
    parts = escaped(step.formula), escaped(step.figures), step.result and f"<b>{escaped(step.result)}</b>"
    first, *others = filter(None, parts)
    sum_html = "".join([first, *(f" <span>= {part}</span>" for part in others)])
    return f'<tr><th scope="row">{escaped(step.name)}</th><td>{sum_html}</td><td>{escaped(step.source)}</td></tr>\n'


def _list(sentences: list[str]) -> str:
    return f"<ul>{''.join(f'<li>{escaped(sentence)}</li>' for sentence in sentences)}</ul>"
