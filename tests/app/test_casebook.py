"""The casebook, in a browser with a profile on the disk. Every reading and picture here is made up."""

import base64
from dataclasses import replace
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from geo_es import read_cases
from geo_es.analysis.cases.case import KeptIonogram, make_case
from geo_es.analysis.cases.stored import case_as_html
from tests.app import serving
from tests.app.test_first_screen import serious_faults
from tests.app.test_ionogram_parts import Viewer
from tests.app.test_path_evidence import BOTH, CONTACT, mark_axes
from tests.app.visitor import Visitor
from tests.made_up_cases import casebook_text, varied_cases, whole_case
from tests.services.made_up_ionogram import HEIGHT_KM, SIZE, ionogram_png, pixel_of

NOTES = "<img src=x onerror=alert(1)> **not bold** :smile: Grüße\nsecond line"
LATER_NOTES = "From the second tab. And more, after a restart."
LOG = "date,time,call,my_gridsquare,gridsquare,MHz\n2024-06-15,14:04,Q4AAA,FN42,FM02,50.313\n"
LOG += "2024-06-15,14:34,Q4BBB,FN42,FM03,50.313\n"
_COUNT_PICTURE_READS = """{
    const get = IDBObjectStore.prototype.get;
    window.pictureReads = 0;
    IDBObjectStore.prototype.get = function (key) {
        pictureReads += this.name === "pictures";
        return get.call(this, key);
    };
}"""
_PUT = """([store, id, value]) => new Promise((done) => {
    indexedDB.open("geo-es-casebook").onsuccess = ({ target: { result } }) => {
        const transaction = result.transaction(store, "readwrite");
        transaction.objectStore(store).put(value, id);
        transaction.oncomplete = () => done(result.close());
    };
})"""


class Keeper(Visitor):
    """A tab that shares its storage with the others of its context."""

    def __init__(self, context, url):
        self.page = context.new_page()
        self.page.set_default_timeout(45_000)
        self.verdict, self.rows = self.page.locator(".verdict"), self.page.locator(".list tbody tr")
        self.page.goto(url)

    def keep(self, notes, button="Keep it", outcome="Kept 1 case in this browser"):
        if not self.box("Notes").is_visible():
            self.press("Keep this case")
            self.shows("Find it on the Cases page")
        self.box("Notes").fill(notes)
        self.press(button)
        self.shows(outcome)

    def open_case(self, words):
        self.rows.filter(has_text=words).get_by_role("radio").check()
        expect(self.page.locator("strong", has_text=words)).to_be_visible()
        self.press("Open on the Path page")
        expect(self.page).to_have_title("Path · geo-es")

    def saved(self, folder):
        return read_cases(self.download("Save the casebook", folder))


@pytest.fixture
def context(browser):
    with browser.new_context(viewport={"width": 1440, "height": 900}, reduced_motion="reduce") as its:
        errors = []
        its.on("weberror", errors.append)
        yield its
        assert errors == []
        assert [text for page in its.pages for text in page.get_by_test_id("stException").all_inner_texts()] == []


def test_cases_from_two_tabs_outlast_the_server_and_the_browser(browser, giro, tmp_path, monkeypatch):
    settings = serving.closed_services() | {"GEO_ES_CACHE_DIR": str(tmp_path / "cache"), "NO_PROXY": "127.0.0.1"}
    port = serving.free_port()
    monkeypatch.setattr(serving, "free_port", lambda: port)
    own_picture = ionogram_png("Made up, and my own")
    with serving.with_profile(browser.browser_type, tmp_path / "profile") as profile:
        with serving.served(**settings | {"GEO_ES_GIRO_URL": giro.url}) as site:
            first = Keeper(profile, f"{site}/?{urlencode(CONTACT | {'call_b': 'Q4AAA'})}")
            second = Keeper(profile, f"{site}/?{urlencode(CONTACT | {'call_b': 'Q4BBB', 'b': 'FM03'})}")
            first.press(BOTH)
            Viewer(first).says("mark the axes")
            mark_axes(Viewer(first))
            Viewer(first).click(*pixel_of(9, HEIGHT_KM), SIZE[0])
            Viewer(first).says("ftEs 9.0 MHz")
            first.page.get_by_text("Spread: thick").click()
            first.says("A rippled layer could explain it")
            verdict, fetched = first.verdict.inner_text(), first.page.locator(".art img").get_attribute("src")
            first.keep(NOTES)
            second.press("Use your own ionogram")
            Viewer(second).open(own_picture)
            second.shows("Your ionogram.")
            second.keep("From the second tab.")
            first.page.keyboard.press("Escape")
            first.go_to("Cases")
            expect(first.rows).to_have_count(2)
        for tab in (first, second):
            expect(tab.page.get_by_test_id("stApp")).not_to_have_attribute("data-test-connection-state", "CONNECTED")
        with serving.served(**settings | {"GEO_ES_CACHE_DIR": str(tmp_path / "empty")}):
            # Both tabs are still open, and the new server knows neither.
            for tab in (first, second):
                expect(tab.page.get_by_test_id("stApp")).to_have_attribute("data-test-connection-state", "CONNECTED")
            second.keep(LATER_NOTES, "Update the kept case", "Updated 1 case")
            expect(first.rows.filter(has_text=LATER_NOTES)).to_have_count(1)
            first.page.evaluate("localStorage.clear()")  # the case must bring its own axes
    with (
        serving.with_profile(browser.browser_type, tmp_path / "profile") as profile,
        serving.served(**settings) as site,
    ):
        again = Keeper(profile, f"{site}/cases")
        expect(again.rows).to_have_count(2)
        saved = again.saved(tmp_path)
        assert {case.notes for case in saved} == {NOTES, LATER_NOTES}
        again.open_case("Q4AAA")
        Viewer(again).says("ftEs 9.0 MHz")
        assert again.verdict.inner_text() == verdict
        assert again.page.locator(".art img").get_attribute("src") == fetched
        for words in ("The day at Wallops Island", "Ionogram from GIRO", NOTES):
            again.shows(words)
        for part in (again.verdict, Viewer(again).sheet, again.page.get_by_text("Keep this case", exact=True)):
            expect(part).to_be_in_viewport(ratio=1)
        again.press("Keep this case")
        again.shows("You have kept this report")
        assert read_cases(again.download("Write it up", tmp_path))[0] in saved
        again.page.keyboard.press("Escape")
        again.go_to("Cases")
        again.open_case("Q4BBB")
        again.shows("Your ionogram.")
        again.shows(LATER_NOTES)
        assert again.page.locator(".art img").get_attribute("src").endswith(base64.b64encode(own_picture).decode())


def test_files_are_taken_in_once_and_a_removal_is_undone(context, site, tmp_path):
    context.add_init_script(_COUNT_PICTURE_READS)
    cases = [*varied_cases(9), replace(whole_case(NOTES), heard=False)]
    visitor = Keeper(context, f"{site}/cases")
    visitor.says("press Keep this case")
    visitor.upload("Add write-ups", casebook_text(cases).replace('"version": 1, "a"', '"version": 1, "z"', 1))
    visitor.shows("Kept 9 cases")
    visitor.shows("1 skipped: the case is damaged")
    visitor.says("8 contacts")
    assert visitor.page.evaluate("pictureReads") == 0
    different = replace(cases[1], ionogram=KeptIonogram(ionogram_png("Another")))
    visitor.upload("Add write-ups", case_as_html(cases[1]) + case_as_html(different))
    visitor.shows("Kept 1 case in this browser. You had 1 case already.")
    visitor.says("10 cases")
    visitor.page.get_by_role("searchbox").fill("not heard")
    visitor.rows.locator("visible=true").get_by_role("radio").check()
    expect(visitor.page.get_by_test_id("stText")).to_have_text(NOTES)
    for theme in ("light", "dark"):
        visitor.page.emulate_media(color_scheme=theme)
        expect(visitor.page.get_by_test_id("stApp")).to_have_css("color-scheme", theme)
        visitor.page.wait_for_timeout(700)  # Streamlit fades what it has just drawn
        assert serious_faults(visitor.page) == []
    visitor.press("Share it")
    assert read_cases(visitor.download("Write it up", tmp_path)) == cases[-1:]
    visitor.page.keyboard.press("Escape")
    visitor.press("Remove")
    visitor.says("9 cases")
    visitor.press("Undo")
    visitor.says("10 cases")
    saved = visitor.saved(tmp_path)
    assert len(saved) == 10
    assert all(case in saved for case in [*cases[1:], different])

    case_id = visitor.rows.get_by_role("radio").first.get_attribute("value")
    visitor.page.evaluate(_PUT, ["rows", case_id, '["an older stamp"]'])
    visitor.page.evaluate(_PUT, ["cases", "broken", "{"])
    visitor.page.set_viewport_size({"width": 390, "height": 844})
    visitor.page.reload()
    visitor.says("1 cannot be read")
    expect(visitor.rows).to_have_count(11)
    assert visitor.page.get_by_test_id("stMain").evaluate("main => main.scrollWidth") <= 390
    links = [link.bounding_box() for link in visitor.page.get_by_test_id("stPageLink").all()]
    assert len({link["y"] for link in links}) == 1
    assert links[-1]["x"] + links[-1]["width"] <= visitor.page.get_by_test_id("stMainMenu").bounding_box()["x"]
    visitor.open_case("Q4XXX in FM02")
    visitor.says("Not heard, though a flat Es layer could have carried it")
    assert visitor.page.evaluate("pictureReads") == 1


def test_full_or_forbidden_storage_is_not_called_kept(context, site):
    visitor = Keeper(context, f"{site}/?{urlencode(CONTACT)}")
    devtools = context.new_cdp_session(visitor.page)
    devtools.send("Storage.overrideQuotaForOrigin", {"origin": site, "quotaSize": 1})
    visitor.keep("Too much.", outcome="Not stored. This browser's storage is full")
    expect(visitor.box("Notes")).to_have_value("Too much.")
    context.add_init_script("IDBFactory.prototype.open = () => { throw new DOMException('', 'SecurityError'); }")
    Keeper(context, f"{site}/cases").shows("Your cases cannot be listed. This browser does not let")


def test_a_log_s_rows_are_kept_beside_their_notes_and_a_reload_is_asked_about(context, site, tmp_path):
    cases = Keeper(context, f"{site}/cases")
    noted = replace(make_case(**{"a": "FN42", "b": "FM02"}, freq_mhz=50.313, time_utc=CONTACT["time"]), call_b="Q4AAA")
    cases.upload("Add write-ups", case_as_html(replace(noted, notes="Mine.")))
    cases.says("1 case")
    visitor = Keeper(context, f"{site}/log")
    visitor.upload("Log files", LOG)
    visitor.press("Get the readings")
    visitor.says("flat")
    visitor.page.get_by_test_id("stDataFrame").locator(".dvn-scroller").click(position={"x": 16, "y": 16})
    visitor.press("Keep 2 cases")
    visitor.shows("Kept 1 case in this browser. Updated 1 case.")
    cases.says("2 of 2 contacts")
    assert {(case.call_b, case.notes) for case in cases.saved(tmp_path)} == {("Q4AAA", "Mine."), ("Q4BBB", "")}
    visitor.go_to("Model")
    with visitor.page.expect_event("dialog") as asked:
        visitor.page.evaluate("setTimeout(() => location.reload())")
    assert asked.value.type == "beforeunload"
    asked.value.dismiss()
