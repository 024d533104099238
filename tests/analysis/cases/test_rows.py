import json
import math
from dataclasses import replace

import pytest

from geo_es import check_log, read_soundings
from geo_es.analysis.cases.case import make_case
from geo_es.analysis.cases.from_log import cases_from_log
from geo_es.analysis.cases.merging import merged, report_id
from geo_es.analysis.cases.rows import CaseRow, row_from_cache, row_to_cache
from geo_es.analysis.cases.wording import contact_counts
from geo_es.app.parts.uploads import example
from geo_es.drawing.charts.cases import cases_chart
from tests.made_up_cases import CONTACT, whole_case


def row_with(**inputs):
    return CaseRow.of(make_case(**CONTACT | inputs))


def test_a_cached_row_is_used_only_if_it_is_sound_and_has_our_stamp():
    row = CaseRow.of(whole_case())
    cached = json.loads(row_to_cache(row))
    assert row_from_cache(json.dumps(cached)) == row
    for at in range(len(cached)):
        for junk in ([], {}, math.nan, -1.0, "\ud800", 10**400):
            assert row_from_cache(json.dumps([*cached[:at], junk, *cached[at + 1 :]])) is None
    assert [row_from_cache(each) for each in (None, "", "[]", "[" * 9000, json.dumps(cached[:-1]))] == [None] * 5


def test_the_chart_and_counts_take_only_measured_contacts_and_mark_a_bound():
    strong, bound = row_with(foes_mhz=15, trace="spread"), row_with(foes_mhz=4, is_lower_bound=True)
    supposed, not_heard = row_with(a="AA00", b="AB00", foes_mhz=15), replace(strong, heard=False)
    rows = [strong, bound, supposed, not_heard, row_with()]
    assert contact_counts(rows) == {
        "A flat Es layer explains it": 1,
        "The reading is only a limit, so it settles nothing": 1,
        "No reading yet": 1,
        "No ionosonde to judge it by": 1,
    }
    *_, points, arrows = cases_chart(rows)[0].layer
    assert [(each["y"], each["trace"]) for each in points.data["values"]] == [
        (15, "Spread trace"),
        (4, "Not looked at"),
    ]
    assert ([each["y"] for each in arrows.data["values"]], arrows.mark.text) == ([4], "↑")
    assert cases_chart(rows)[0].to_dict(validate=True)
    assert cases_chart(rows[2:]) is None


def test_the_chordal_limit_follows_the_hop():
    """Two facets each turn the ray half as far: sin(g/2) / sin(g), where g is 90 degrees less the incidence."""
    case = make_case(**CONTACT)
    row, grazing = CaseRow.of(case), math.radians(90 - case.path().incidence_deg)
    assert row.required_chordal_foes_mhz == pytest.approx(50.313 * math.sin(grazing / 2))


def test_a_report_is_the_same_either_way_round_but_not_with_another_call():
    swapped = CONTACT | {"a": "fm02", "b": "FN42", "call_a": "q4xxx", "call_b": "Q1XXX"}
    assert report_id(make_case(**swapped)) == report_id(whole_case())
    for other in ({"call_b": "Q5XXX"}, {"freq_mhz": 50.323}, {"time_utc": "2024-06-15 14:05"}, {"b": "FM03"}):
        assert report_id(make_case(**CONTACT | other)) != report_id(whole_case())


def test_keeping_again_loses_nothing_that_was_not_seen():
    kept, bare = whole_case("Mine."), make_case(**CONTACT)
    assert merged(kept, bare) == kept
    assert merged(replace(kept, heard=True), replace(bare, heard=False, report=None)).report is None
    assert merged(kept, replace(bare, notes="More.", trace="spread")).notes == "Mine.\n\nMore."
    assert merged(kept, replace(kept, notes="", trace=None), kept) == replace(kept, notes="", trace=None)
    in_another_tab = replace(kept, notes="Theirs.", trace="spread")
    both = merged(in_another_tab, replace(kept, notes="Edited."), kept)
    assert (both.notes, both.trace) == ("Theirs.\n\nEdited.", "spread")


def test_a_log_s_cases_come_to_the_log_s_conclusions():
    log = check_log(example("log"), soundings=read_soundings(example("soundings")))
    said = [(each["call_b"], each["mode"], each["conclusion"]) for each in log.contacts()]
    rows = [CaseRow.of(case) for case in cases_from_log(log, 30)]
    assert [(row.call_b, row.mode, row.conclusion) for row in rows] == said
    assert len({conclusion for *_, conclusion in said}) > 3
