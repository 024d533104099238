"""Nothing that the visitor gave is lost: to a second tab, a restart, a full store or junk."""

import json
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from tests.app.serving import Restartable, with_profile
from tests.app.tab import Tab
from tests.app.visitor import Visitor
from tests.app.without_browser import open_page
from tests.made_up import adif

TEXAS = "plan?home=EM12&band=10m&month=6"
# As release 91f3d10 stored them. It took the second row, and then called the whole list damaged.
RELEASED = {
    "geo-es.home": '{"version":1,"value":"EM12"}',
    "geo-es.beacons": '{"version":1,"value":{"version":1,"replaces_ours":true,"beacons":['
    '["Q4AAA",28.21,"EM73tr","Atlanta, Georgia","unknown","","",true],'
    '["Q9BAD",1296830000,"EM48","","unknown","","",false],'
    '["Q0BBB",28,"DM79","","operational","2025-06-01","",false]]}}',
}
_FORBID = "Object.defineProperty(window, 'localStorage', {get() { throw new DOMException('', 'SecurityError') }})"
_FILL = """() => {
    for (let size = 2 ** 22, key = 0; size >= 1; key++) {
        try { localStorage.setItem(`other${key}`, "x".repeat(size)) } catch { size = Math.floor(size / 2) }
    }
}"""


@pytest.fixture
def server(tmp_path):
    with Restartable(GEO_ES_CACHE_DIR=str(tmp_path / "cache")) as running:
        yield running


def restart(server, *visitors):
    def wait_for(selector):
        for visitor in visitors:
            visitor.page.wait_for_selector(f".stApp{selector}")

    server.stop()
    wait_for(':not([data-test-connection-state="CONNECTED"])')
    server.start()
    wait_for('[data-test-connection-state="CONNECTED"]')


def add(visitor, rows):
    visitor.box("Or paste a list").fill(rows)
    visitor.press("Add")


def put(visitor, entries):
    visitor.page.evaluate("entries => Object.assign(localStorage, entries)", entries)


def held(visitor, key):
    return visitor.page.evaluate("key => localStorage.getItem(key)", key)


def kept_calls(visitor):
    return sorted(row[0] for row in json.loads(held(visitor, "geo-es.beacons"))["value"]["beacons"])


def test_beacons_from_two_tabs_outlast_the_server_and_the_browser(browser, server, tmp_path):
    with with_profile(browser.browser_type, tmp_path / "profile") as person:
        first, second = (Visitor(Tab(sharing=person), f"{server.url}/{TEXAS}") for _ in range(2))
        second.says("Our list lacks")
        first.upload("Beacon files", "28.210 Q4AAA EM73\n28.220 Q0BBB DM79")
        second.shows("keeps your 2 beacons")
        add(second, "28.230 Q7CCC DN40")
        first.shows("keeps your 3 beacons")
        restart(server, first, second)
        add(first, "28.240 Q8DDD EN82")
        second.shows("keeps your 4 beacons")
        second.upload("Beacon files", "28.250 Q3EEE FM19")
        first.shows("keeps your 5 beacons")
        assert first.tab.troubles + second.tab.troubles == []
    server.stop()
    server.start()
    with with_profile(browser.browser_type, tmp_path / "profile") as person:
        later = Visitor(Tab(sharing=person), f"{server.url}/{TEXAS}")
        for call in ("Q4AAA", "Q0BBB", "Q7CCC", "Q8DDD", "Q3EEE"):
            expect(later.page.locator(".picks")).to_contain_text(call)


def test_the_first_thing_typed_after_a_restart_counts(visit, server):
    path = visit(f"{server.url}/?a=FN42&b=FM02&freq=50.313&call_a=Q1AAA")
    example, opening = visit(server.url), visit(f"{server.url}/opening")
    for visitor in (path, example, opening):
        visitor.says(" ")
    restart(server, path, example, opening)
    path.type("foEs, MHz", "12.5")
    example.type("To", "QG63")
    opening.type("Home", "JO02pb")
    path.page.wait_for_url("**foes=12.5**")
    path.settle()
    expect(path.box("foEs, MHz")).to_have_value("12.5")
    assert "call_a=Q1AAA" in path.page.url
    example.page.wait_for_url("**b=QG63**")
    expect(example.box("foEs, MHz")).to_have_value("")  # the example's reading goes with its path
    opening.says("From JO02pb")
    opening.page.wait_for_function("localStorage.getItem('geo-es.home')?.includes('JO02pb')")


def test_a_report_with_the_address_of_a_moment_ago_is_not_the_back_button():
    app = open_page("model", foes="7")
    app.session_state["link-published"] = {"foes": "7"}
    app.query_params["foes"] = "5"
    app.session_state["browser"] = {"report": {"number": 1}}
    assert app.run().text_input[0].value == "7"
    app.session_state["link-published"], app.session_state["browser"] = {"foes": "7"}, {}
    assert app.run().text_input[0].value == "5"


def test_a_log_that_a_restart_has_lost_is_asked_for_again(visit, server):
    visitor = visit(f"{server.url}/log")
    visitor.upload("Log files", adif(call="Q1AAA"), name="log.adi")
    visitor.says("1 contact")
    restart(server, visitor)
    visitor.shows("Upload your files again")
    visitor.settle()
    visitor.upload("Log files", adif(call="Q1AAA"), name="log.adi")
    visitor.says("1 contact")


def test_an_add_joins_a_list_that_the_server_has_not_heard_of(visit):
    visitor = visit(TEXAS)
    visitor.says("Our list lacks")
    # Another tab writes at the last moment, when the server has already worked out the new list.
    visitor.page.evaluate(
        """list => {
            const parse = JSON.parse;
            JSON.parse = (text, ...rest) => {
                const hasOrder = String(text).includes("is_update");
                if (hasOrder && !localStorage.getItem("geo-es.beacons")) localStorage.setItem("geo-es.beacons", list);
                return parse(text, ...rest);
            };
        }""",
        RELEASED["geo-es.beacons"],
    )
    add(visitor, "28.230 Q7CCC DN40")
    visitor.shows("keeps your 3 beacons")
    assert kept_calls(visitor) == ["Q0BBB", "Q4AAA", "Q7CCC"]


def test_what_the_release_stored_opens_among_junk_and_a_newer_entry_is_left_alone(visit):
    visitor = visit("plan?band=10m&month=6")
    junk = {"deep": "[" * 3000 + "]" * 3000, "less": "[" * 900 + "]" * 900, "half": '"\\ud800"', "huge": "9" * 10**6}
    put(visitor, RELEASED | {f"geo-es.{name}": f'{{"version":1,"value":{text}}}' for name, text in junk.items()})
    visitor.page.reload()
    visitor.says("From EM12")
    visitor.press("Your own beacon list: 2 beacons in use")
    visitor.shows("as damaged: row 2 ('Q9BAD on 1296830000 MHz')")
    expect(visitor.page.locator(".pick")).to_have_count(2)

    for text in (junk["half"], junk["less"], f'"{junk["huge"]}"'):
        put(visitor, {"geo-es.home": f'{{"version":1,"value":{text}}}'})
        visitor.page.goto(visitor.page.url.partition("?")[0])
        visitor.shows("2 beacons in use")
        visitor.settle()
        assert visitor.page.get_by_test_id("stException").count() == 0

    newer = '{"version":2,"value":{"place":"JO02pb"}}'
    put(visitor, {"geo-es.home": newer})
    visitor.type("Home", "EM13")
    visitor.shows("what a newer geo-es stored")
    assert held(visitor, "geo-es.home") == newer


@pytest.mark.parametrize(("script", "cause"), [(_FILL, "storage is full"), (_FORBID, "does not let the page store")])
def test_what_cannot_be_kept_is_said_and_still_serves(visit, script, cause):
    visitor = visit(TEXAS)
    visitor.says("Our list lacks")
    visitor.page.evaluate(f"() => {{ const step = {script}; if (step !== window) step(); }}")
    add(visitor, "28.210 Q4AAA EM73")
    expect(visitor.page.get_by_test_id("stExpander").get_by_role("alert")).to_contain_text(cause)
    expect(visitor.page.locator(".picks")).to_contain_text("Q4AAA")
    expect(visitor.page.get_by_text("This browser keeps")).to_have_count(0)
    visitor.type("Home", "EM13")
    visitor.says("From EM13")
    visitor.shows("your home will last for this visit only")
    if script == _FILL:
        visitor.page.evaluate("localStorage.clear()")
        add(visitor, "28.220 Q0BBB DM79")
        visitor.shows("keeps your 2 beacons")
        assert kept_calls(visitor) == ["Q0BBB", "Q4AAA"]


def test_copy_link_takes_what_is_typed_without_enter(visit):
    visitor = visit("?a=FN42&b=FM02")
    visitor.says(" ")
    visitor.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    visitor.box("To").fill("EM73")
    visitor.press("Copy link")
    visitor.shows("Link copied")
    assert parse_qs(urlsplit(visitor.page.evaluate("navigator.clipboard.readText()")).query)["b"] == ["EM73"]


def test_the_store_costs_a_newcomer_no_run_and_a_returning_visitor_one(browser, site):
    tab, sent = Tab(browser), []
    with tab.page.context:
        tab.page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
        visitor = Visitor(tab, f"{site}/opening")
        visitor.drawn("cloud")
        visitor.settle()
        assert not any(b'"report"' in frame for frame in sent)
        put(visitor, RELEASED)
        visitor.page.reload()
        visitor.says("From EM12")
        assert sum(b'"report"' in frame for frame in sent) == 1
