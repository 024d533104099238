import io
import random
from datetime import UTC, datetime

import pytest
from PIL import Image

from geo_es.analysis.soundings.needed import giro_code
from geo_es.services.giro.ionograms import MAX_PICTURE_BYTES, fetch_picture, list_ionograms
from geo_es.services.web import ServiceFault
from tests.services.giro_server import NO_DATA
from tests.services.made_up_ionogram import ionogram_png, pixel_of

MIDNIGHT_S = datetime(2024, 5, 12, tzinfo=UTC).timestamp()


def test_a_picture_takes_two_requests_at_giro_s_pace_and_then_none(server):
    for _ in ("from GIRO", "from the cache"):
        listed = list_ionograms("WP937", MIDNIGHT_S - 600)
        assert [each.time_s - MIDNIGHT_S for each in listed] == [-3600, -1800, 0, 1800]
        picture = Image.open(io.BytesIO(fetch_picture(listed[2])))
        assert picture.getpixel(pixel_of(9, 92)) == (255, 0, 0)
        listing, image = server.requests
        assert (listing["from"], listing["to"], image["time"]) == (
            "2024.05.11",
            "2024.05.13",
            "2024-05-12T00:00:00.000",
        )
        assert image["at_s"] - listing["at_s"] == 1.5


def test_any_span_lists_its_half_hours_whatever_is_cached(server):
    rng = random.Random(1)
    for _ in range(20):
        at_s, within_s = rng.randrange(5 * 86_400), rng.randrange(86_400)
        expected = [s for s in range(-86_400, 7 * 86_400, 1800) if abs(s - at_s) <= within_s]
        assert [each.time_s - MIDNIGHT_S for each in list_ionograms("DB049", MIDNIGHT_S + at_s, within_s)] == expected


def test_no_ionograms_is_no_failure(server):
    server.silent["WP937"] = NO_DATA
    assert list_ionograms("WP937", MIDNIGHT_S) == []


@pytest.mark.parametrize("trouble", ["empty", "html", "cut", 403, "[]", '{"IonogramList":[{"T":"soon","mid":1}]}'])
def test_a_bad_list_is_a_failure_and_is_not_cached(server, trouble):
    server.troubles.append(trouble)
    with pytest.raises(ServiceFault):
        list_ionograms("WP937", MIDNIGHT_S)
    assert len(list_ionograms("WP937", MIDNIGHT_S)) == 5


@pytest.mark.parametrize(
    ("trouble", "cause"),
    [
        ("empty", "empty"),
        ("html", "web page"),
        ("cut", "cut short"),
        ("No such ionogram", "not a picture"),
        pytest.param(ionogram_png("")[:-100], "cut short", id="no end"),
        pytest.param(b"GIF8" + bytes(MAX_PICTURE_BYTES), "limit of 5 MB", id="large"),
    ],
)
def test_a_bad_picture_is_a_failure_and_is_not_cached(server, trouble, cause):
    first = list_ionograms("WP937", MIDNIGHT_S)[0]
    server.troubles.append(trouble)
    with pytest.raises(ServiceFault, match=cause):
        fetch_picture(first)
    assert fetch_picture(first).startswith(b"\x89PNG")


def test_a_site_s_code_on_giro():
    assert [giro_code(code, MIDNIGHT_S) for code in ("LM42J", "DB049", "YG431")] == ["LM42B", "DB049", ""]
