"""Heard and Not heard, on a phone. The stand-in's readings are made up."""

# ruff: noqa: F811

import re
from datetime import UTC, datetime

from playwright.sync_api import expect

from tests.app import serving
from tests.app.test_casebook import Keeper, context  # noqa: F401
from tests.app.test_first_screen import serious_faults


class Listener(Keeper):
    def __init__(self, its_context, url):
        super().__init__(its_context, "about:blank")
        self.page.set_viewport_size({"width": 390, "height": 844})
        self.page.goto(url)

    def pick(self, call):
        return self.page.locator(".pick").filter(has=self.page.get_by_role("link", name=call, exact=True))

    def tap(self, call, label, outcome):
        self.pick(call).get_by_role("button", name=label, exact=True).click()
        expect(self.pick(call).get_by_role("status")).to_contain_text(outcome)

    def fits(self):
        return self.page.get_by_test_id("stMain").evaluate("main => main.scrollWidth") <= 390


def test_from_a_plan_to_the_open_beacons_to_cases_that_outlast_the_server(context, giro, tmp_path, monkeypatch):
    monkeypatch.setattr(giro, "foes_mhz", {"*": 0, "PQ052": 9.4})
    settings = serving.closed_services() | {"GEO_ES_GIRO_URL": giro.url, "NO_PROXY": "127.0.0.1"}
    settings["GEO_ES_CACHE_DIR"], port = str(tmp_path / "cache"), serving.free_port()
    monkeypatch.setattr(serving, "free_port", lambda: port)
    with serving.served(**settings) as site:
        visitor = Listener(context, f"{site}/plan?home=IO91wm&month=6")
        visitor.says("6 m is in season in June")
        button = visitor.page.get_by_role("button", name="Es now")
        expect(button).to_be_in_viewport(ratio=1)
        button.click()
        visitor.shows("Repeat every 15 minutes")
        visitor.says(re.compile(r"\d\d:\d\d UTC: ER1SIX and ER1SS should be open.*foEs 9.4 MHz, \d+ min old"))
        expect(visitor.verdict).to_be_in_viewport(ratio=1)
        expect(visitor.page.locator(".pick").first).to_contain_text(re.compile("ER1SIX.*Should be open: Pruhonice"))
        expect(visitor.pick("HB9SIX")).to_contain_text("Dourbes saw no Es")
        expect(visitor.page.frame_locator("iframe").locator(".geo-es-beacon-open")).to_have_count(2)
        assert visitor.pick("ER1SIX").get_by_role("button", name="Not heard").bounding_box()["height"] >= 44

        started = datetime.now(UTC).replace(second=0, microsecond=0)
        visitor.tap("ER1SIX", "Heard", "Kept: heard at")
        visitor.pick("ER1SIX").get_by_role("textbox").fill("559")
        visitor.page.keyboard.press("Enter")
        expect(visitor.pick("ER1SIX")).to_contain_text("UTC, 559.")
        visitor.shows("1 report, not judged")
        visitor.pick("ER1SIX").get_by_role("link", name="Conclusion").click()
        expect(visitor.page.get_by_role("button", name="Get the readings for 1 case")).to_be_in_viewport()
        assert visitor.fits()
        assert serious_faults(visitor.page) == []
    # This press is made while there is no server, and is kept by one that has never seen the tab.
    visitor.tap("HB9SIX", "Not heard", "Not stored yet: not heard at")
    with serving.served(**settings):
        expect(visitor.pick("HB9SIX")).to_contain_text("Kept: not heard at")
        visitor.go_to("Cases")
        expect(visitor.rows.filter(has_text="HB9SIX")).to_contain_text("Not heard. No reading yet")
        visitor.page.get_by_role("button", name="Get the readings for 2 cases").click()
        for words in ("Heard. A flat Es layer explains it", "Not heard, and the ionosonde saw no Es"):
            expect(visitor.rows.get_by_text(words)).to_be_in_viewport(ratio=1)
        assert visitor.fits()
        cases = {case.call_b: case for case in visitor.saved(tmp_path)}
    said = {call: (case.heard, case.report) for call, case in cases.items()}
    assert said == {"ER1SIX": (True, "559"), "HB9SIX": (False, None)}
    assert all(started <= datetime.fromisoformat(case.time_utc) <= datetime.now(UTC) for case in cases.values())


def test_a_slip_is_put_right_and_a_fetch_that_failed_is_made_again(context, site, giro, monkeypatch):
    monkeypatch.setattr(giro, "foes_mhz", {"*": 4.0})
    visitor = Listener(context, f"{site}/plan?month=6")
    expect(visitor.pick("ER1SIX")).to_be_visible()
    expect(visitor.page.get_by_role("button", name="Not heard")).to_have_count(0)  # the home is only an example
    visitor.page.goto(f"{site}/plan?home=IO91wm&month=6&time=2023-03-07T15:10")
    visitor.tap("ER1SIX", "Not heard", "Kept: not heard at 2023-03-07 15:10 UTC")
    visitor.tap("ER1SIX", "Heard", "Kept: heard at 2023-03-07 15:10 UTC")
    visitor.tap("HB9SIX", "Heard", "Kept")
    visitor.shows("2 reports, not judged")
    visitor.tap("HB9SIX", "Undo", "Undone")
    visitor.page.reload()
    monkeypatch.setattr(giro, "troubles", [404])
    visitor.page.get_by_role("button", name="Get the readings for 1 case").click()
    visitor.shows("The fetch for Pruhonice failed")
    visitor.page.get_by_role("button", name="Ask again for 1 case").click()
    visitor.shows("Heard though the Es was too weak: 1 time")
    path = visitor.page.locator(".receptions").get_by_role("link", name="ER1SIX, 2023-03-07 15:10")
    expect(path).to_have_attribute("href", re.compile("a=IO91wm&b=ER1SIX.*time=2023-03-07T15%3A10"))
    visitor.shows("foEs was 4.0 MHz")
    expect(visitor.page.get_by_text("Ask again")).to_have_count(0)

    # A case from an earlier visit may have notes, so it can be corrected here but not removed.
    visitor.tap("ER1SIX", "Not heard", "Kept: not heard")
    expect(visitor.pick("ER1SIX").get_by_role("button", name="Undo")).to_have_count(0)
    visitor.shows("Es too weak: 0 heard, 1 not heard")
    visitor.page.evaluate(
        "() => { IDBFactory.prototype.open = () => { throw new DOMException('', 'SecurityError'); } }"
    )
    visitor.tap("HB9SIX", "Heard", "Not stored. This browser does not let")
