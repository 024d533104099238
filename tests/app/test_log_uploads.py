"""What is set for one upload on the Log page stays with it. The logs are made up."""

from geo_es.app.parts import show
from geo_es.app.parts.uploads import example
from geo_es.drawing.styles import VERDICT_STYLES
from tests.app.without_browser import open_page, type_in, words_on
from tests.made_up import adif, file, workbook

LOCAL = "Date,Local time,Call,Grid,MHz\n2009-01-03,09:04,Q7BBB,PF95,50.1\n"
AMBIGUOUS = "Date,UTC,Call,Grid,MHz\n03/04/2009,09:04,Q7BBB,PF95,50.1\n"
TWO_GRIDS = [["Call", "Grid", "Worked", "MHz"], ["Q7AAA", "PF95", "QE38eu", "50.1"]]
ONE_GRID = [["Call", "Locator", "MHz"], ["Q7BBB", "QF22", "50.1"]]


def _page(*files):
    return open_page("log", {"log-files": list(files)}, home="QG62lp")


def _contacts(app):
    return app.session_state["remembered-log-read"][1].table.report


def _select(app, label):
    return next(box for box in app.selectbox if box.label == label)


def _csv(rows):
    return "\n".join(map(",".join, rows))


def test_a_question_about_one_file_is_asked_and_costs_only_that_file():
    app = _page(file(LOCAL, "local.csv"), file(adif(), "utc.adi"))
    assert len(_contacts(app)) == 1
    assert "give the zone" in app.warning[0].value
    type_in(app, "Time zone", "+10:00")
    assert len(_contacts(app)) == 2
    assert not app.warning
    assert "+10:00" in [box.value for box in app.text_input]


def test_an_answer_does_not_outlast_its_files():
    app = _page(file(AMBIGUOUS, "first.csv"))
    _select(app, "Date order").set_value("dmy").run()
    type_in(app, "Time zone", "+10:00")
    assert len(_contacts(app)) == 1
    app.session_state["log-files"] = [file(AMBIGUOUS, "second.csv")]
    assert "give the date order" in words_on(app.run())
    assert (app.session_state["log-zone"], _select(app, "Date order").value) == ("", None)


def test_a_correction_changes_only_its_own_sheet():
    app = _page(file(workbook(TWO_GRIDS, ONE_GRID), "log.xlsx"))
    _select(app, "Other station's locator").set_value(2).run()
    assert sorted(_contacts(app).place_b.tolist()) == ["QE38eu", "QF22"]
    _select(app, "Sheet or table").select_index(1).run()
    assert _select(app, "Other station's locator").value == 1


def test_a_correction_changes_only_one_of_two_files_of_one_name():
    app = _page(file(_csv(ONE_GRID), "log.csv"), file(_csv(TWO_GRIDS), "log.csv"))
    _select(app, "File").set_value("log (2).csv").run()
    _select(app, "Other station's locator").set_value(2).run()
    assert sorted(_contacts(app).place_b.tolist()) == ["QE38eu", "QF22"]


def test_pasted_text_takes_the_place_of_the_example():
    state = {"log-files": [example("log")], "soundings-files": [example("soundings")], "log-text": adif()}
    app = open_page("log", state)
    assert len(_contacts(app)) == 1
    assert not app.session_state["soundings-files"]


def test_the_map_of_the_readings_is_the_one_downloaded(monkeypatch):
    files = {}
    monkeypatch.setattr(show, "download", lambda label, make, *_, **__: files.update({label: make}))
    app = open_page("log", {"log-files": [example("log")], "soundings-files": [example("soundings")]})
    legend = VERDICT_STYLES["plane"].legend
    assert legend not in files["HTML map"]()
    _select(app, "Map").set_value("Map of the readings").run()
    assert legend in files["HTML map"]()
