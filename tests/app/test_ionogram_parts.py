import base64
import json

import pytest
from playwright.sync_api import expect

from geo_es.model.ionogram import Axis, Calibration
from geo_es.readers.ionograms.marks import Clicks, axes_from_json, axes_to_json
from tests.app.serving import ROOT, served, streamlit_run
from tests.app.test_first_screen import serious_faults
from tests.app.without_browser import open_page, words_on
from tests.made_up_ionograms import manifest, picture, sao_record

AXES = Calibration(Axis(((100, 2), (500, 12)), True), Axis(((40, 400), (340, 100))), 560)
_PASTE = """(content) => {
    const clipboardData = new DataTransfer();
    clipboardData.items.add(new File([Uint8Array.from(atob(content), (c) => c.charCodeAt(0))], "a.png"));
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
}"""


@pytest.fixture(scope="module")
def url():
    with served(streamlit_run(ROOT / "tests/app/ionogram_page.py")) as address:
        yield address


class Viewer:
    def __init__(self, visitor):
        self.visitor, self.page = visitor, visitor.page
        self.sheet, self.status = self.page.locator(".sheet"), self.page.locator(".viewer [role=status]")

    def open(self, content):
        self.page.locator("input[type=file]").set_input_files({"name": "a", "mimeType": "", "buffer": content})

    def click(self, x, y, width_px):
        box = self.sheet.bounding_box()
        self.sheet.click(position={"x": x * box["width"] / width_px, "y": y * box["width"] / width_px})

    def tick(self, x, y, width_px, label):
        self.click(x, y, width_px)
        self.page.keyboard.type(f"{label}\n")

    def says(self, words):
        expect(self.status).to_contain_text(words)
        self.visitor.settle()


def test_kept_axes_are_checked():
    kept = json.loads(json.dumps(axes_to_json(AXES)))
    assert axes_from_json(kept) == AXES
    junk = [None, 2, "x", [], {}, [[1, 2]], {"ticks": [[1, 2], [99, 2]], "is_log": False}, float("nan"), 10**400]
    for value in junk:
        assert [axes_from_json(each) for each in (value, *(kept | {name: value} for name in kept))] == [None] * 5
    assert axes_from_json(kept | {"frequency": kept["height"]}) is None


def test_clicks_keep_their_frequency_when_a_drawing_is_rescaled():
    assert Clicks((50, 7)).rescaled(Axis(((0, 0), (100, 10))), Axis(((0, 0), (100, 20)))) == Clicks((25, 7))


def test_the_model_page_explains_an_ionogram():
    words = words_on(open_page("model"))
    assert all(term in words for term in ("fxEs", "ftEs", "fbEs", "Multiples", "Spread Es", "overstate", "Laštovička"))


def test_a_real_logarithmic_picture_is_read_with_the_mouse(visit, url, samples):
    row = manifest(samples / "ionograms")[0]
    at = {name: float(value) for name, value in row.items() if value.replace(".", "").isdigit()}
    viewer = Viewer(visit(url))
    viewer.open((samples / "ionograms" / row["file"]).read_bytes())
    viewer.visitor.press("Zoom")
    for n in "12":
        viewer.tick(at[f"f{n}_px"], at["box_bottom"], at["width"], at[f"f{n}_mhz"])
    viewer.visitor.press("Logarithmic")
    for n in "12":
        viewer.tick(at["box_left"], at[f"h{n}_px"], at["width"], at[f"h{n}_km"])
    viewer.visitor.press("Linear")
    viewer.click(at["box_right"], 400, at["width"])
    viewer.says("end of the Es trace")
    viewer.click(at["es_end_x"], at["es_end_y"], at["width"])
    viewer.says("so foEs")
    ftes_mhz, height_km = map(float, viewer.visitor.box("Read").input_value().split())
    assert ftes_mhz == pytest.approx(at["es_end_mhz"], abs=0.1)
    assert height_km == pytest.approx(at["es_end_km"], abs=3)
    viewer.visitor.leave()


def test_a_pasted_picture_is_read_by_keyboard_and_its_axes_are_remembered(visit, url):
    viewer = Viewer(visit(url, width=390, height=844))
    keyboard, cursor = viewer.page.keyboard, [300, 200]

    def enter_at(x, y, label=""):
        for axis, (to, keys) in enumerate(((x, ("Left", "Right")), (y, ("Up", "Down")))):
            large, small = divmod(abs(to - cursor[axis]), 20)
            for prefix in ["Shift+"] * large + [""] * small:
                keyboard.press(f"{prefix}Arrow{keys[to > cursor[axis]]}")
        cursor[:] = x, y
        keyboard.press("Enter")
        keyboard.type(label and f"{label}\n")

    viewer.visitor.shows("not the real ionogram")
    viewer.page.evaluate(_PASTE, base64.b64encode(picture()).decode())
    viewer.sheet.focus()
    for middle, outcome in (("11", "neither a linear nor a logarithmic axis. 1 of 7"), ("7,0", "4 of 7")):
        for x, label in ((100, "2"), (500, "12 MHz"), (300, middle)):
            enter_at(x, 200, label)
        viewer.says(outcome)
    for y, label in ((340, "100"), (40, "400"), (240, "200")):
        enter_at(300, y, label)
    enter_at(560, 240)
    viewer.says("end of the Es trace")
    enter_at(380, 330)
    viewer.says("ftEs 9.0 MHz, so foEs 8.4 MHz; h'Es 110 km.")
    expect(viewer.visitor.box("Read")).to_have_value("9.0 110.0")
    viewer.page.get_by_role("button", name="Higher echo").press("Enter")
    viewer.sheet.focus()
    enter_at(380, 284)
    viewer.says("156 km is 45° from overhead")
    sheet, line = viewer.sheet.bounding_box(), viewer.page.locator(".line").first.bounding_box()
    assert (line["x"] - sheet["x"]) * 600 / sheet["width"] == pytest.approx(100 + 40 * 6.72, abs=3)
    assert sheet["x"] + sheet["width"] <= 390
    assert serious_faults(viewer.page) == []

    viewer.page.reload()
    viewer.open(picture("GIF"))
    viewer.says("mark the axes again")
    viewer.click(560, 330, 600)
    viewer.says("foEs at least 12.9 MHz")
    viewer.open(picture(size=(601, 400)))
    viewer.says("1 of 7")
    viewer.visitor.leave()


def test_refusals_an_sao_file_and_the_question(visit, url):
    viewer = Viewer(visit(url, dark=True))
    for content, reason in ((b"words", "This is not a picture"), (bytes(6 * 2**20), "over the limit of 5 MB")):
        viewer.open(content)
        viewer.visitor.shows(reason)
    viewer.open(sao_record(es=()))
    viewer.says("has no Es trace")
    viewer.open(sao_record())
    viewer.says("end of the Es trace")
    end = viewer.page.locator(".art .es").evaluate(
        "path => { const { x, y } = path.getPointAtLength(path.getTotalLength()); return [x, y]; }"
    )
    viewer.click(*end, 480)
    viewer.says("foEs 5.5 MHz; h'Es 10")
    assert serious_faults(viewer.page) == []
    for answer in ("spread", "None"):
        viewer.visitor.press("Spread: thick, fuzzy")
        viewer.visitor.shows(f"trace: {answer}")
    viewer.visitor.press("Remove")
    viewer.visitor.shows("not the real ionogram")
    viewer.visitor.leave()
