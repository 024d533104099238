import math
import re

import pytest
from defusedxml.ElementTree import fromstring

from geo_es import analyse_path
from geo_es.drawing.charts.side_view import side_view
from geo_es.drawing.ionograms.sketches import case_study_sketch, teaching_sketch
from geo_es.drawing.ionograms.traces import draw_traces
from geo_es.drawing.styles import BLUE
from geo_es.readers.ionograms.files import read_ionogram_file
from geo_es.readers.soundings.reading import NOTHING_SCALED
from tests.made_up_ionograms import sao_record


def texts(svg):
    return list(fromstring(svg).itertext())


def last_mhz(svg, name):
    """Read where a line ends against the drawing's own labels, as a person would."""
    parts = list(fromstring(svg))
    ticks = [(float(e.get("x")), int(e.text)) for e in parts if e.get("text-anchor") == "middle" and e.text.isdigit()]
    (first_px, first), (last_px, last) = ticks[0], ticks[-1]
    steps = next(part.get("d") for part in parts if part.get("class") == name)
    return first + (float(re.findall(r"[ML]([\d.]+)", steps)[-1]) - first_px) * (last - first) / (last_px - first_px)


def drawn(needed_mhz=None, **record):
    return draw_traces(read_ionogram_file(sao_record(**record)).nearest(None), needed_mhz)


def test_a_record_is_drawn_with_its_values_and_the_needed_line():
    svg = drawn(17.2).svg
    assert {"foEs 5.50", "fbEs 3.20", "h'Es 104", "needs foEs 17.2"} <= set(texts(svg))
    assert texts(svg)[0].startswith("<b>Made-up 2009-01-02 23:03")
    assert (last_mhz(svg, "es"), last_mhz(svg, "needed")) == pytest.approx((5.5, 17.2), abs=0.02)
    assert "needs foEs 70.0 →" in texts(drawn(70).svg)
    assert "foEs ≥ 5.50" in texts(drawn(letter="D").svg)


def test_a_record_says_what_it_lacks():
    assert drawn().note == ""
    assert drawn(es=()).note == "This record gives foEs, but has no Es trace."
    assert drawn(es=(), foes=9999).note == "This record has no Es trace, and no foEs."
    assert "drawn at h'Es" in drawn(es=((5, 0), (5.5, 0))).note


def test_every_sample_trace_is_drawn_to_its_foes(samples):
    file = read_ionogram_file(b"".join(path.read_bytes() for path in sorted(samples.rglob("*.SAO"))))
    assert {skipped.reason for skipped in file.skipped} == {NOTHING_SCALED}
    ionograms = file.ionograms
    assert sum(bool(ionogram.es_trace) for ionogram in ionograms) >= 5
    for ionogram in ionograms:
        drawing = draw_traces(ionogram)
        if ionogram.es_trace:
            assert last_mhz(drawing.svg, "es") == pytest.approx(ionogram.reading.foes_mhz, abs=0.02)
        else:
            assert "no Es trace" in drawing.note


def test_the_sketches_say_that_they_are_sketches():
    svg = case_study_sketch(8.72)
    assert {"foEs 9.4", "ftEs 10.2", "h'Es 92"} <= set(texts(svg))
    assert (last_mhz(svg, "es"), last_mhz(svg, "needed")) == pytest.approx((10.2, 8.72), abs=0.02)
    assert all("sketch" in texts(each)[0] for each in (svg, teaching_sketch(), teaching_sketch(is_spread=True)))


@pytest.mark.parametrize(("a", "b", "miss"), [("VK7RAE", "VK4CZ", "short of"), ("VK4CZ", "VK7RAE", "beyond")])
def test_the_side_view_has_the_articles_angles_and_its_last_argument(a, b, miss):
    drawing, caption = side_view(analyse_path(a, b, height_km=92, time_utc="2009-01-02T23:04"))
    assert {"elevation e = 2.6°", "incidence i = 80.0°", "to the layer b = 10.0°"} < set(texts(drawing.svg("")))
    start, top, end = re.search(rf'd="M([^"]*)" fill="none" stroke="{BLUE}"', drawing.body)[1].split()[1::2]
    span = re.search(rf'd="M(\S+) \S+ \S+ \S+ (\S+) \S+" fill="none" stroke="{BLUE}"', drawing.body)
    # To scale, the ray rises by b from the chord between the ends.
    slope = (float(start) - float(top)) / ((float(span[2]) - float(span[1])) / 2)
    assert (start, math.degrees(math.atan(slope))) == (end, pytest.approx(10.03, abs=0.05))
    words = re.search(rf"A ray from {a} that reflected over Canberra would land (\d+) km {miss} {b}", caption)
    # Canberra is 142.1 km from the midpoint, and 37.9 km from the track.
    assert int(words[1]) == pytest.approx(2 * math.sqrt(142.1**2 - 37.9**2), abs=1)


@pytest.mark.parametrize("ends", [("AA11", "AB11"), ("QE38", "QH23")])
def test_there_is_no_other_ray_with_no_ionosonde_or_with_two_hops(ends):
    assert "would land" not in side_view(analyse_path(*ends, time_utc="2009-01-02T23:04"))[1]
