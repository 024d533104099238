import io
from contextlib import suppress
from pathlib import Path

from PIL import Image
from playwright.sync_api import TimeoutError as PlaywrightTimeout
from playwright.sync_api import expect

expect.set_options(timeout=45_000)


def centre_of(thing):
    box = thing.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


class Visitor:
    def __init__(self, tab, url, **look):
        self.tab, self.page, self._troubles = tab, tab.page, []
        tab.open(url, **look)
        self.map = self.page if url.startswith("file:") else self.page.locator("iframe").last.content_frame
        self.verdict = self.page.locator(".verdict")

    def leave(self):
        if self.page.url != "about:blank":
            self._troubles += self.page.get_by_test_id("stException").all_inner_texts() + self.tab.wipe()
        return self._troubles

    def settle(self):
        self.page.wait_for_timeout(300)
        self.page.wait_for_selector('[data-test-script-state="notRunning"]')

    def says(self, words):
        expect(self.verdict).to_contain_text(words)
        self.settle()

    def shows(self, words):
        expect(self.page.get_by_text(words).first).to_be_visible()

    def type(self, label, text):
        box = self.box(label)
        box.fill(text)
        box.press("Enter")

    def press(self, name):
        self.page.get_by_text(name, exact=True).first.click()

    def choose(self, label, option):
        box = self.page.get_by_role("combobox", name=label, exact=True).last
        box.evaluate("box => box.scrollIntoView({block: 'center'})")
        # An open list closes whenever the page under it scrolls or grows, so it may need opening again.
        for _ in range(10):
            self.settle()
            box.click()
            with suppress(PlaywrightTimeout):
                return self.page.get_by_role("option", name=option).click(timeout=3000)
        raise AssertionError(f"{label} never offered {option}")

    def go_to(self, title):
        self.page.get_by_role("link", name=title, exact=True).click()
        expect(self.page).to_have_title(f"{title} · geo-es")
        self.settle()

    def upload(self, label, content, name="made-up.txt"):
        uploader = self.page.get_by_test_id("stFileUploader").filter(has_text=label)
        uploader.locator("input").set_input_files({"name": name, "mimeType": "text/plain", "buffer": content.encode()})

    def download(self, label, folder):
        with self.page.expect_download() as coming:
            self.page.get_by_role("button", name=label).first.click()
        coming.value.save_as(path := Path(folder) / coming.value.suggested_filename)
        return path

    def drawn(self, kind):
        shapes = self.map.locator(f".geo-es-{kind}")
        shapes.first.wait_for(state="attached")
        return shapes

    def box(self, label):
        return self.page.get_by_role("textbox", name=label, exact=True)

    def hold(self, thing, right_px, down_px=0):
        """Drag something with the mouse, and keep the button down."""
        x, y = centre_of(thing)
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + right_px, y + down_px, steps=5)

    def map_colours(self):
        """Return the share of the map's pixels that each colour has."""
        self.map.locator(".geo-es-land canvas").first.wait_for(state="attached")
        picture = Image.open(io.BytesIO(self.map.locator(".leaflet-container").screenshot())).convert("RGB")
        pixels = picture.width * picture.height
        return {"#{:02x}{:02x}{:02x}".format(*colour): count / pixels for count, colour in picture.getcolors(pixels)}
