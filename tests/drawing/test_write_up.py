import json
import math
import random
import re
from dataclasses import replace
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from geographiclib.geodesic import Geodesic
from shapely import Point, Polygon

from geo_es import save_map
from geo_es.analysis.cases.case import KeptIonogram, make_case
from geo_es.analysis.cases.stored import ELEMENT_ID, case_from_json
from geo_es.drawing.write_up.figures import case_figures, figure_file
from geo_es.drawing.write_up.page import write_up_html
from geo_es.drawing.write_up.working import working
from tests.made_up_cases import ARTICLE, CONTACT, marked_picture, month_at_wallops, whole_case
from tests.made_up_ionograms import sao_record

PIECES = ["</pre>", "<script>alert(1)</script>", "<!--", "]]>", "&amp;", "\r\n", "\0", "\ud83d", "😀", "\u202e", "é"]
PIECES += ['"', "\\", "\\u003c", " ", "{notes}", f'<pre id="{ELEMENT_ID}">', "<img src=x onerror=y>", "\x85", "\uffff"]


class WriteUp(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.shown, self.kept, self._into = [], [], [], []
        self.feed(html)
        self.words = " ".join(" ".join(self.shown).split())

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))
        self._into = self.kept if ("id", ELEMENT_ID) in attrs else [] if tag == "style" else self.shown

    def handle_data(self, data):
        self._into.append(data)

    def case(self):
        return case_from_json(json.loads("".join(self.kept)))


def words_of(case):
    return WriteUp(write_up_html(case)).words


@pytest.fixture(scope="module")
def whole():
    return whole_case()


def test_a_case_is_read_back_equal_and_its_texts_stay_text(whole):
    chance, tags = random.Random(29), {tag for tag, _ in WriteUp(write_up_html(whole)).tags}
    for _ in range(15):
        notes = "".join(chance.choices(PIECES, k=chance.randrange(40)))
        label = "<script>&" + chance.choice(["]]>", '"><a href=x>', "</svg>"])
        case = replace(whole, notes=notes, call_a=label, report=label, ionogram=replace(whole.ionogram, credit=label))
        page = WriteUp(write_up_html(case).encode().decode())
        assert page.case() == case
        assert {tag for tag, _ in page.tags} <= tags
        assert label in page.words


def test_it_is_the_same_each_time_and_loads_nothing(whole):
    html = write_up_html(whole)
    assert html == write_up_html(whole_case())
    attributes = [each for _, its in WriteUp(html).tags for each in its.items()]
    assert [value[:15] for name, value in attributes if name in ("href", "src")] == ["data:image/png;"]
    assert any(value.startswith("default-src 'none';") for name, value in attributes if name == "content")
    assert not re.search(r"<script|url\(|@import", html)


@pytest.mark.parametrize("source", [{"foes_mhz": 9.4}, {"ftes_mhz": 10.2, "gyro_mhz": 1.6}])
def test_the_articles_case_gives_54_mhz_with_its_working(source):
    words = words_of(make_case(**ARTICLE, height_km=92, **source))
    assert "VK7RAE to VK4CZ 2 January 2009, 23:04 UTC · 50.057 MHz A flat Es layer explains it" in words
    assert re.search(r"= 2\.6\d+° .* = 79\.97\d° eq\. 2\.1 .* = 10\.02\d° .* = 9\.4 × 5\.743 = 54\.0 MHz eq", words)
    assert ("= 10.2 − 1.6 / 2 = 9.4 MHz" in words) == ("ftes_mhz" in source)
    assert "GIRO" not in words


def on_a_calculator(figures):
    sum_text = re.sub(r"(sin|cos) ([\d.]+)", r"\1(\2)", figures).translate(str.maketrans("×−", "*-", "°"))
    keys = {name: lambda deg, name=name: getattr(math, name)(math.radians(deg)) for name in ("sin", "cos")}
    keys |= {f"arc{name}": lambda x, name=name: math.degrees(getattr(math, f"a{name}")(x)) for name in ("sin", "tan")}
    return eval(sum_text, keys | {"π": math.pi})


def test_each_figure_follows_from_those_before_and_ends_in_the_paths_own():
    chance = random.Random(29)
    for distance_deg in [20.7, *(chance.uniform(5, 50) for _ in range(60))]:
        source = {chance.choice(["foes_mhz", "ftes_mhz"]): round(chance.uniform(3, 20), 3)}
        height_km = 100 if distance_deg == 20.7 else round(chance.uniform(85, 135), 2)
        inputs = {"height_km": height_km, "freq_mhz": 70.2, "chord_km": chance.choice([0, 50]), **source}
        case = make_case(a="0,0", b=f"0,{distance_deg:.4f}", **inputs)
        path, results = case.path(), {}
        for step in working(case, path):
            results[step.name] = printed = "".join(re.findall(r"[\d.]+", step.result))
            if step.figures:
                assert abs(on_a_calculator(step.figures) - float(printed)) < 0.501 / 10 ** len(
                    printed.partition(".")[2]
                )
        assert results["Flat layer's MUF"] == f"{path.muf_mhz:.1f}"
        assert results["foEs needed"] == f"{path.required_foes_mhz:.2f}"
        assert results.get("Rippled layer's limit") == (f"{path.chordal_muf_mhz:.1f}" if path.muf_mhz < 70.2 else None)


BOUND = {**ARTICLE, "is_lower_bound": True}


@pytest.mark.parametrize(
    ("inputs", "said", "unsaid"),
    [
        ({"a": "VK7RAE", "b": "VK4CZ"}, ["No date given", "no conclusion is drawn"], ["foEs needed f", "explains"]),
        (ARTICLE, ["With no foEs to judge by", "No foEs is known"], ["explains", "MUF = "]),
        (ARTICLE | {"freq_mhz": None, "foes_mhz": 9}, ["With no frequency to judge by"], ["explains"]),
        (BOUND | {"foes_mhz": 12}, ["explains it", "so the MUF is one too", "= at least 6"], []),
        (BOUND | {"ftes_mhz": 5}, ["ftEs was at least 5 MHz, which may or may not"], ["weak", "MUF = "]),
        (ARTICLE | {"foes_mhz": 6, "trace": "spread"}, ["A rippled layer could explain it", "MHz ours"], []),
        ({"a": "FN42", "b": "IM58", "foes_mhz": 12, "freq_mhz": 50}, ["Supposed by", "3 hops are taken"], ["explains"]),
        ({"a": "IO91", "b": "IO92", "foes_mhz": 40, "freq_mhz": 50}, ["too short for Es", "tropo"], ["explains"]),
    ],
)
def test_it_claims_no_more_than_the_case_holds(inputs, said, unsaid):
    words = words_of(make_case(**inputs))
    assert [each for each in said if each not in words] == []
    assert [each for each in [*unsaid, "None", "nan ", "--"] if each in words] == []


def test_readings_are_shown_and_credited_and_one_nearby_is_only_a_hint(whole):
    assert re.search("14:00, 4 min before.*14:15, 11 min after.*CC BY-NC-SA.*Natural Earth.*GeoNames", words_of(whole))
    words = words_of(
        replace(make_case(**CONTACT | {"b": "EM63"}, soundings=month_at_wallops()), ionogram=whole.ionogram)
    )
    assert all(each in words for each in ("nearby, not in view", "only a hint", "does not see the path's Es"))
    assert "explains" not in words
    assert "The soundings are made up" in words_of(replace(whole, readings=replace(whole.readings, is_made_up=True)))


def test_a_beacon_that_was_not_heard_is_no_contact_to_explain(whole):
    words = words_of(replace(whole, heard=False, report=None, notes="", doubts=("meteor",)))
    assert "Not heard, though a flat Es layer could have carried it" in words
    assert not re.search("explain|contact|meteor|carried the signal", words)
    assert "Not heard, and the Es was too weak " in words_of(replace(whole, heard=False, foes_mhz=2))


def test_each_kind_of_ionogram(whole):
    def with_ionogram(**changes):
        return WriteUp(write_up_html(replace(whole, ionogram=replace(marked_picture(), **changes))))

    assert re.search("needs foEs 10.4.*ftEs 9.0 MHz at 92 km", with_ionogram().words)
    assert "too far in time" in with_ionogram(time_utc="2024-06-16T14:00:00Z").words
    plain = with_ionogram(axes=None, ionosonde="", time_utc="")
    assert "cannot check its station" in plain.words
    assert not re.search(r"needs foEs 10\.4 |A circle marks where", plain.words)
    damaged = with_ionogram(content=marked_picture().content[:200])
    assert re.search("explains it.*cannot be shown: the picture is damaged.*53.1 MHz", damaged.words)
    assert "image" not in dict(damaged.tags)

    assert "foEs 5.50" in words_of(replace(whole, ionogram=KeptIonogram(sao_record())))


def test_a_saved_figure_stands_alone_with_its_caption_and_credit(whole):
    path = whole.path()
    credits = ["GeoNames", "CC BY-NC-SA", "A made-up picture"]
    for figure, credit in zip(case_figures(whole, path)[0], credits, strict=True):
        words = " ".join(ElementTree.fromstring(figure_file(figure, path).svg("")).itertext())
        assert all(each in words for each in ("Q1XXX in FN42", "15 June 2024", figure.caption, credit))


@pytest.mark.parametrize(
    ("a", "b", "are_on_land"),
    [
        ("-38.5,176.5", "-20,-170", (True, False)),
        ("75,-40", "70,130", (True, True)),
        ("-80,0", "-55,170", (True, False)),
        ("55,70", "57,90", (True, True)),
        ("-30,-60", "35,105", (True, True)),
    ],
)
def test_the_map_is_right_across_180_degrees_and_the_poles(a, b, are_on_land):
    case = make_case(a=a, b=b)
    body = case_figures(case, case.path())[0][0].drawing.body
    ends = [tuple(map(float, each)) for each in re.findall(r'h-1z"[^>]*translate\((\S+) (\S+)\)', body)]
    rings = []
    for ring in re.search(r'd="([^"]*)"[^>]*evenodd', body)[1].split("z")[:-1]:
        numbers = [int(each) for each in re.findall(r"-?\d+", ring)]
        rings.append([(sum(numbers[0:at:2]), sum(numbers[1:at:2])) for at in range(2, len(numbers) + 1, 2)])
    inside = [sum(Polygon(ring).contains(Point(end)) for ring in rings if len(ring) > 2) for end in ends]
    assert tuple(count % 2 == 1 for count in inside) == are_on_land
    bar_px, bar_km = re.search(r"v4h-([\d.]+)v-4", body)[1], re.search(r">([\d,]+) km<", body)[1].replace(",", "")
    distance_km = Geodesic.WGS84.Inverse(*map(float, f"{a},{b}".split(",")))["s12"] / 1000
    assert math.dist(*ends) / float(bar_px) * float(bar_km) == pytest.approx(distance_km, rel=0.01)
    assert len(body) < 120_000


@pytest.mark.parametrize("suffix", [".html", ".geojson", ".kml"])
def test_saved_maps_have_the_same_caption(whole, tmp_path, suffix):
    save_map(whole.path(), tmp_path / f"map{suffix}")
    caption = "Q1XXX in FN42 to Q4XXX in FM02, 15 June 2024, 14:04 UTC, 50.313 MHz, Es at 105 km"
    assert caption in (tmp_path / f"map{suffix}").read_text(encoding="utf-8")
    assert f"<title>{caption}</title>" in write_up_html(whole)
