from dataclasses import replace
from xml.etree import ElementTree

import pytest
from PIL import Image
from playwright.sync_api import expect

from geo_es.analysis.cases.text import case_as_text
from geo_es.app.parts.write_up import file_stem
from geo_es.drawing.write_up.page import write_up_html
from tests.app.serving import ROOT, served, streamlit_run
from tests.made_up_cases import whole_case

_AS_ON_PLAIN_HTTP = """() => {
    Object.defineProperty(navigator, "clipboard", { value: undefined, configurable: true });
    document.addEventListener("copy", (event) => {
        const box = event.composedPath()[0];
        window.copied = box.value.slice(box.selectionStart, box.selectionEnd);
    });
}"""


@pytest.fixture(scope="module")
def url():
    with served(streamlit_run(ROOT / "tests/app/write_up_page.py"), PYTHONPATH=str(ROOT)) as address:
        yield address


def test_windows_accepts_the_files_name():
    case = replace(whole_case(), call_a='EA8/Q1XXX:*?"<>|\\. ')
    assert file_stem(case) == "geo-es-2024-06-15-1404-EA8-Q1XXX-Q4XXX"


def test_the_write_up_its_text_and_its_figures_leave_the_page(visit, url):
    page, case = visit(url).page, whole_case()

    def saved(label):
        with page.expect_download() as download:
            page.get_by_role("button", name=label).first.click()
        return download.value.path()

    assert saved("Write it up").read_text(encoding="utf-8") == write_up_html(case)
    page.get_by_role("button", name="Save a figure").click()
    assert "15 June 2024" in "".join(ElementTree.parse(saved("Save the map as SVG")).getroot().itertext())
    with Image.open(saved("Save the ionogram as PNG")) as picture:
        assert (picture.format, picture.width) == ("PNG", 1920)
        assert any(red > 200 and green < 60 for _, (red, green, _) in picture.convert("RGB").getcolors(10**6))
    page.keyboard.press("Escape")
    page.evaluate(_AS_ON_PLAIN_HTTP)
    page.get_by_role("button", name="Copy as text").click()
    page.get_by_role("button", name="Copy", exact=True).click()
    expect(page.get_by_text("Copied.")).to_be_visible()
    expect(page.get_by_role("textbox")).to_have_css("height", "192px")  # the style sheet is in use
    assert page.evaluate("window.copied") == case_as_text(case)
