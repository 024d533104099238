"""The Log page's rows and filters, for made-up decodes."""

from geo_es.app.parts.uploads import page_source
from tests.analysis.log.test_worked_and_heard import HOME, decode
from tests.app.without_browser import open_page, words_on

DECODES = decode(0) + decode(1, snr=-3) + decode(10, "Q5BBB") + decode(300)


def rows_on(app):
    return sorted(app.dataframe[0].value[["call_b", "receptions", "report"]].to_numpy().tolist())


def test_a_filter_picks_an_opening_and_is_reset_for_another_log():
    app = open_page("log", {"log-files": [page_source("ALL.TXT", DECODES.encode())]}, home=HOME)
    assert "3 stations heard" in words_on(app)
    assert "Best first: " in words_on(app)
    assert rows_on(app) == [["Q5BBB", 1, "-10"], ["Q7AAA", 1, "-10"], ["Q7AAA", 2, "-3"]]
    opening = next(box for box in app.selectbox if box.label == "Opening")
    opening.select("2009-01-02 23:00 to 23:10: 0 worked, 2 heard").run()
    assert rows_on(app) == [["Q5BBB", 1, "-10"], ["Q7AAA", 2, "-3"]]
    app.session_state["log-files"] = [page_source("other.txt", (DECODES + decode(600)).encode())]
    assert len(rows_on(app.run())) == 4
