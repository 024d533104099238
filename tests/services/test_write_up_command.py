"""`geo-es path --write-up`, against stand-ins."""

import pytest

from geo_es.drawing.write_up.page import write_up_html
from tests.drawing.test_write_up import WriteUp
from tests.made_up_ionograms import sao_record
from tests.services.test_path_command import PATH


@pytest.fixture
def written(command, tmp_path):
    def run(*words):
        assert command(*words, "--write-up", tmp_path / "out.html") == 0
        html = (tmp_path / "out.html").read_text(encoding="utf-8")
        page = WriteUp(html)
        assert html == write_up_html(page.case())
        return page

    return run


def test_nothing_is_fetched_unasked(written, server):
    page = written("path", "VK7RAE", "VK4CZ", "--height", 92, "--foes", 9.4, "--freq", 50.057)
    assert "= 54.0 MHz" in page.words
    assert (page.case().ionogram, server.requests) == (None, [])


def test_it_has_the_picture_that_was_saved_or_that_a_fetch_finds(written, server, tmp_path):
    saved = written(*PATH, "--ionogram", tmp_path / "a.png").case().ionogram
    assert saved.content == (tmp_path / "a.png").read_bytes()
    page = written(*PATH, "--fetch")
    assert page.case().ionogram == saved
    assert all(each in page.words for each in ("explains it", "Soundings from GIRO", "Ionogram from GIRO"))


def test_a_failure_is_said_and_costs_only_the_picture(written, command, server):
    server.always["/ionoweb"] = 500
    page = written(*PATH, "--fetch")
    assert "No ionogram was fetched: the fetch for Dourbes failed" in command.out
    assert page.case().ionogram is None
    assert "explains it" in page.words


def test_an_sao_file_gives_the_record_that_was_used(written, tmp_path):
    (tmp_path / "a.sao").write_bytes(sao_record("225000", foes=4.0) + sao_record("230300") + sao_record("231500"))
    page = written("path", "VK7RAE", "VK4CZ", "--time", "2009-01-02 23:04", "--soundings", tmp_path / "a.sao")
    assert "2009-01-02 23:03 UTC, scaled traces" in page.words
