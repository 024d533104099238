import re
import threading

from playwright.sync_api import expect

from tests.made_up import BEACONS, SOUNDINGS

TEXAS = "plan?home=EM12&band=10m&month=6"


def picks(visitor):
    return visitor.page.locator(".pick")


def test_a_plan_its_link_and_its_exports(visit, tmp_path):
    visitor = visit("plan?month=12")
    visitor.says("6 m is out of season in December")
    visitor.type("Home", "IO91wm")
    visitor.press("December")
    visitor.press("June")
    visitor.says("Start with ER1SIX on 50.0205 MHz, through Pruhonice")
    expect(visitor.drawn("watched")).to_have_count(8)
    expect(picks(visitor).first).to_contain_text(re.compile("ER1SIX.*50.0205 MHz.*beam 91°.*2,137 km · KN47jg"))
    visitor.shows("can transmit")
    assert "1,ER1SIX,50.020500" in visitor.download("CHIRP", tmp_path).read_text()
    visitor.press("When and where to listen")
    visitor.shows("ER1SIX 91°")  # on the beam view
    in_range = visitor.page.get_by_text("listed beacons are within Es range")
    one_hop = in_range.text_content()
    visitor.press("All beacons in range")
    visitor.shows(f"{one_hop.split()[0]} beacons, best first")
    visitor.press("Reach and size")
    visitor.press("Two hops")
    expect(in_range).not_to_have_text(one_hop)
    visitor.settle()
    visit(visitor.page.url).shows(in_range.inner_text())


def test_on_a_phone_in_japan_the_list_fits_opens_paths_and_prints_on_one_sheet(visit):
    visitor = visit("plan?home=PM95&month=6", width=390, height=844, timezone_id="Asia/Tokyo")
    visitor.says("00:00-06:00 UTC (09:00-15:00 your time)")
    assert visitor.page.locator(".picks").evaluate("list => list.scrollWidth <= list.clientWidth")
    visitor.page.evaluate("() => { window.print = () => (document.title = 'printing') }")
    visitor.press("Print")
    expect(visitor.page).to_have_title("printing")
    assert len(re.findall(rb"/Type\s*/Page\b", visitor.page.pdf())) == 1
    call = picks(visitor).first.get_by_role("link").inner_text()
    visitor.page.emulate_media(media="print")
    expect(visitor.page.locator(".shack-sheet td").first).to_have_text(call, use_inner_text=True)
    expect(visitor.verdict).to_be_hidden()
    visitor.page.emulate_media(media="screen")
    with visitor.page.expect_popup() as opened:
        picks(visitor).first.get_by_role("link").click()
    expect(opened.value.get_by_text(re.compile("(in view|In view)")).first).to_be_visible()
    assert f"a=PM95&b={call}" in opened.value.url


def test_a_watch_list_of_twenty_prints_on_one_sheet(visit):
    visitor = visit("plan?home=JN58&month=6&watch=20", timezone_id="Europe/Berlin")
    expect(picks(visitor)).to_have_count(20)
    margin = dict.fromkeys(("top", "right", "bottom", "left"), "1cm")
    assert len(re.findall(rb"/Type\s*/Page\b", visitor.page.pdf(format="A4", margin=margin))) == 1


def test_a_pasted_list_of_towns_is_kept_by_this_browser_alone_until_it_is_removed(visit):
    visitor = visit(TEXAS)
    visitor.says("Our list lacks most 10 m beacons")
    visitor.box("Or paste a list").fill("28.210 Q4AAA Atlanta, GA\n28.220 Q0BBB Denver, CO\n28.230 Q5CCC Nowhere, TX")
    visitor.press("Add")
    visitor.says("10 m is in season in June")
    visitor.shows("Q5CCC has no locator")
    expect(picks(visitor).filter(has_text="Q4AAA")).to_contain_text("EM73 (rough) · Atlanta, Georgia")
    visit(TEXAS).says("Our list lacks")

    visitor.page.reload()
    visitor.press("Your own beacon list: 2 beacons in use")
    expect(picks(visitor).filter(has_text="Q0BBB")).to_be_visible()
    visitor.press("Remove my list")
    visitor.says("Our list lacks")
    visitor.page.wait_for_function("localStorage.getItem('geo-es.beacons') === null")


def test_an_own_list_and_soundings_reach_the_ladder(visit):
    visitor = visit("plan?home=QG62lp&month=1&time=2009-01-02T23:04")
    visitor.press("Your own beacon list")
    visitor.upload("Beacon files", BEACONS["iaru"])
    visitor.shows("1 beacon in use")
    visitor.press("Use only my list")
    visitor.says("Start with Q7AAA")
    visitor.press("Ionosonde readings")
    visitor.upload("Sounding files", SOUNDINGS["table"])
    visitor.says("2009-01-02 23:04 UTC: Q7AAA should be open")
    visitor.press("foEs needed")
    expect(visitor.page.get_by_test_id("stVegaLiteChart").last).to_contain_text("should be open")


def test_the_live_page_starts_the_fetch_and_cancel_stops_it(visit, giro, monkeypatch):
    monkeypatch.setattr(giro, "troubles", [held := threading.Event()])
    visitor = visit("live?home=IO91wm")
    visitor.says("Is there Es now?")
    visitor.page.get_by_role("button", name="Es now").click()
    visitor.press("Cancel")
    held.set()
    visitor.shows("The fetch was stopped")
    visitor.says("From IO91wm")


def test_what_was_heard(visit, tmp_path):
    visitor = visit("plan?home=IO91wm&month=6")
    visitor.press("What you heard")
    rows = "2026-06-14 10:05,ER1SIX,50.020", "2026-06-15 17:40,ER1SIX,50.020", "2026-06-15 17:45,Q8NEW/B,50.432"
    visitor.upload("Files of what you heard", "\n".join(["time,call,MHz", *rows]))
    expect(picks(visitor).first).to_contain_text("Heard on 2 days, last 2026-06-15 17:40")
    expect(visitor.page.get_by_test_id("stVegaLiteChart")).to_contain_text("Hour, UTC")
    ionograms = visitor.page.get_by_role("link", name="Ionograms from Pruhonice").first
    expect(ionograms).to_have_attribute("href", "https://giro.uml.edu/ionoweb/")
    assert "Q8NEW,50.432,,,2026-06-15" in visitor.download("Beacons on no list", tmp_path).read_text()
