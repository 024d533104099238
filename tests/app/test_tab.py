"""Every browser test leans on these."""

from tests.app.serving import free_port

_STATE = """() => [
    localStorage.length, sessionStorage.length, document.cookie.includes("kept"), history.length, innerWidth,
    Intl.DateTimeFormat().resolvedOptions().timeZone, matchMedia("print, (prefers-color-scheme: dark)").matches,
]"""


def test_a_visitor_finds_nothing_of_the_last_in_the_same_tab(visit):
    tab = (visitor := visit("_stcore/health")).tab
    address, at_first = visitor.page.url, visitor.page.evaluate(_STATE)
    tab.open(f"{address}?again", width=390, dark=True, timezone_id="Pacific/Chatham")
    tab.page.evaluate("localStorage.a = sessionStorage.a = document.cookie = 'kept=1'")
    assert all(now != then for now, then in zip(tab.page.evaluate(_STATE), at_first, strict=True))
    tab.page.emulate_media(media="print")
    tab.wipe()
    tab.open(address)
    assert tab.page.evaluate(_STATE) == at_first


def test_a_request_to_the_outside_is_stopped_and_noticed_and_so_is_a_script_error(visit):
    tab = visit("_stcore/health").tab
    outside = f"http://127.0.0.2:{free_port()}/"
    with tab.page.expect_event("requestfailed") as failed, tab.page.expect_event("pageerror"):
        tab.page.evaluate("url => { fetch(url).catch(() => { throw Error('oops') }) }", outside)
    assert failed.value.failure == "net::ERR_NAME_NOT_RESOLVED"
    assert sorted(tab.wipe()) == [outside, "oops"]


def test_an_opened_panel_does_not_slide(visit):
    visitor = visit("plan?home=IO91wm")
    visitor.says(" ")
    keyframes = visitor.page.locator("summary", has_text="Your own beacon list").evaluate("""async title => {
        const panel = title.parentElement, seen = [];
        title.click();
        while (!panel.innerText.includes("Or paste a list")) {
            await new Promise(requestAnimationFrame);
            seen.push(...panel.getAnimations().flatMap(animation => animation.effect.getKeyframes()));
        }
        return seen;
    }""")
    assert [keyframe for keyframe in keyframes if "height" in keyframe] == []
