import json
import random
from dataclasses import replace

import pytest

from geo_es import InputError, analyse_path
from geo_es.analysis.cases.case import KeptIonogram, make_case
from geo_es.analysis.cases.stored import case_from_json, case_to_json
from geo_es.readers.ionograms.files import read_ionogram_file
from tests.made_up_cases import ARTICLE, CONTACT, month_at_wallops, whole_case
from tests.made_up_ionograms import sao_record


def through_json(case):
    return case_from_json(json.loads(json.dumps(case_to_json(case), allow_nan=False)))


def test_the_article_s_case_gives_its_muf_again():
    case = through_json(make_case(**ARTICLE, height_km="92", foes_mhz="9,4"))
    assert case.path().muf_mhz == pytest.approx(54.0, abs=0.05)


@pytest.mark.parametrize("typed", [{}, {"foes_mhz": 7}, {"b": "FM03"}, {"b": "EL96", "hops": "2"}, {"a": "Boston, MA"}])
def test_a_few_of_the_readings_give_the_same_result_as_all_of_them(typed):
    inputs = CONTACT | typed | {"shown_soundings" if "foes_mhz" in typed else "soundings": month_at_wallops()}
    case, whole = make_case(**inputs), analyse_path(**inputs)
    again = through_json(case)
    assert again == case
    assert sum(len(each.soundings) for each in case.readings.series) < 130
    assert again.path().verdict == whole.verdict
    assert [point.sounding for point in again.path().reflections] == [point.sounding for point in whole.reflections]
    assert again.path().readings() == whole.readings()


def test_a_picture_and_an_sao_record_come_back():
    assert through_json(whole_case()) == whole_case()
    record = sao_record()
    ionogram = read_ionogram_file(record if isinstance(record, bytes) else record.encode()).nearest(None)
    case = through_json(replace(make_case(**ARTICLE), ionogram=KeptIonogram(ionogram.text.encode())))
    assert case.ionogram.read().es_trace.points == ionogram.es_trace.points


def test_a_newer_format_is_refused_by_name():
    with pytest.raises(InputError, match="format '2', which needs a newer geo-es"):
        case_from_json({"version": 2})


def test_any_damage_is_refused_or_harmless():
    chance, text, refused = random.Random(1), json.dumps(case_to_json(whole_case())), 0
    for _ in range(300):
        kept = parent = json.loads(text)
        while True:
            key = chance.choice(list(parent) if isinstance(parent, dict) else range(len(parent)))
            if not (parent[key] and isinstance(parent[key], dict | list)) or chance.random() < 0.2:
                break
            parent = parent[key]
        parent[key] = chance.choice([None, "", "\ud800<b>", -1, 0, 1e308, 10**400, float("nan"), True, [], [[1]], {}])
        try:
            json.dumps(case_from_json(kept).path().to_dict(), ensure_ascii=False).encode()
        except InputError:
            refused += 1
    assert 100 < refused < 300
