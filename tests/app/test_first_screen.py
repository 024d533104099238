"""What a newcomer meets on every page, with a mouse, a keyboard, a phone or a screen reader."""

import json

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

CONTACT = "?a=FN42&b=FM02&freq=50.313&time=2024-06-15T14:30"
PAGES = [CONTACT, "log", "plan?home=IO91wm", "opening?home=JO02pb", "live?example=1", "model"]
_INPUTS = ".stTextInput input, .stSelectbox input, .stFileUploader button, .stSlider input"


def test_the_verdict_and_its_links_need_no_scrolling(visit):
    visitor = visit(CONTACT, width=1440, height=900)
    visitor.says("Probably in view of Wallops Island")
    link, copy = visitor.verdict.get_by_role("link"), visitor.verdict.get_by_role("button")
    for part in (visitor.verdict, link, copy, visitor.box("Time, UTC"), visitor.page.locator(".intro")):
        expect(part).to_be_in_viewport(ratio=1)
    assert link.get_attribute("href") == "https://giro.uml.edu/ionoweb/"
    visitor.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    copy.click()
    expect(copy).to_contain_text("Link copied")
    assert visitor.page.evaluate("navigator.clipboard.readText()") == visitor.page.url


@pytest.mark.parametrize("address", PAGES[:-1])
def test_on_a_phone_an_input_is_on_the_first_screen_and_within_ten_tabs(visit, address):
    visitor = visit(address, width=390, height=844)
    visitor.says(" ")
    assert visitor.page.get_by_test_id("stMain").evaluate("main => main.scrollWidth") <= 390
    for _ in range(10):
        visitor.page.keyboard.press("Tab")
        if visitor.page.evaluate("inputs => document.activeElement.matches(inputs)", _INPUTS):
            break
    else:
        pytest.fail("no input within ten presses of Tab")
    assert visitor.page.get_by_test_id("stMain").evaluate("main => main.scrollTop") == 0
    assert visitor.page.evaluate("document.activeElement.getBoundingClientRect().bottom") < 844


@pytest.mark.parametrize("address", PAGES)
def test_axe_finds_no_serious_fault_in_either_theme_and_no_legend_is_long(visit, address):
    visitor = visit(address)
    visitor.says(" ")
    if address == "log":
        visitor.press("Try a made-up example")
        visitor.says("in view")
        visitor.drawn("in")
    documents = [visitor.page]
    if address != "model":
        legend = visitor.map.locator(".geo-es-legend div")
        expect(legend.first).to_be_visible()
        assert legend.count() <= 6
        documents.append(visitor.page.locator("iframe").last.element_handle().content_frame())
    for theme in ("light", "dark"):
        visitor.page.emulate_media(color_scheme=theme)
        expect(visitor.page.get_by_test_id("stApp")).to_have_css("color-scheme", theme)
        visitor.page.wait_for_timeout(700)  # Streamlit fades what it has just drawn
        assert [fault for document in documents for fault in serious_faults(document)] == []


def serious_faults(document):
    faults = Axe().run(document, options={"iframes": False, "resultTypes": ["violations"]}).response["violations"]
    serious = [fault for fault in faults if fault["impact"] in ("serious", "critical")]
    return [(fault["id"], [node["html"][:200] for node in fault["nodes"][:3]]) for fault in serious]


def test_the_browser_remembers_a_typed_home_and_a_link_still_wins(visit, site):
    visitor = visit("opening")
    visitor.type("Home", "JO02pb")
    visitor.says("From JO02pb")
    kept = visitor.page.evaluate("localStorage.getItem('geo-es.home')")
    assert json.loads(kept) == {"version": 1, "value": "JO02pb"}
    visitor.page.goto(f"{site}/log?home=IO91wm")
    visitor.says(" ")
    visitor.go_to("Model")
    visitor.go_to("Opening")
    visitor.says("From IO91wm")
    visitor.page.goto(f"{site}/opening")
    visitor.says("From JO02pb")
    visit("opening").says("Give your home")

    visitor.type("Home", "")
    visitor.says("Give your home")
    assert visitor.page.evaluate("localStorage.getItem('geo-es.home')") is None


@pytest.mark.parametrize("kept", ["{", '{"version": 99, "value": "JO02pb"}', '{"version": 1, "value": [5]}'])
def test_what_cannot_be_read_from_storage_is_left_alone(visit, kept):
    visitor = visit("opening")
    visitor.page.evaluate("kept => localStorage.setItem('geo-es.home', kept)", kept)
    beacons = {"version": 1, "beacons": [["Q1AAA", 50.01, "JN45", "", "unknown", "", "", False]]}
    visitor.page.evaluate(
        "kept => localStorage.setItem('geo-es.beacons', kept)", json.dumps({"version": 1, "value": beacons})
    )
    visitor.page.reload()
    visitor.shows("1 beacon in use")  # only once the storage has been read
    visitor.says("Give your home")
    assert visitor.page.evaluate("localStorage.getItem('geo-es.home')") == kept


def test_a_card_on_another_page_leads_to_a_path_from_home(visit):
    visitor = visit("opening?home=JO02pb")
    visitor.drawn("cloud").locator(".symbol").click()
    expect(visitor.map.locator(".geo-es-card")).to_contain_text("Es cloud over JN16nh")
    visitor.map.get_by_role("button", name="To here").click()
    expect(visitor.box("From")).to_have_value("JO02pb")
    expect(visitor.box("To")).to_have_value("JN16nh")
