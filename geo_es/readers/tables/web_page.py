"""A saved web page as rows of cells: its tables, and its other text line by line."""

import quopri
import re
from collections.abc import Iterator
from html.parser import HTMLParser

from geo_es.errors import InputError
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import text_head, whole_text
from geo_es.readers.tables.rows import Row

MAX_PAGE_CHARS = 20 * 2**20
looks_like_web_page = re.compile(
    r"\A\s*<.*?<(?:html|body|table|tr|td|pre|br|p|li|div)\b|\A\s*<(?:!doctype html|html|pre)\b|^MIME-Version:",
    re.IGNORECASE | re.DOTALL | re.MULTILINE,
).search
_LINE_TAGS = {"br", "p", "div", "li", "pre", "dd", "dt", "h1", "h2", "h3", "h4", "h5", "h6", "title", "caption"}
_UNSEEN_TAGS = ("script", "style")
# A cell with more lines than this is a page's layout, and no cell of a table.
_MOST_LINES_IN_CELL = 8
_WIDEST_SPAN = 50


def without_markup(source: Source) -> Source:
    """Return a web page that holds no table as the text that it shows, and any other file as it is."""
    if source.is_workbook or not looks_like_web_page(text_head(source)):
        return source
    rows = [cells for _, cells in web_page_rows(source)]
    if any(len(cells) > 1 for cells in rows):
        return source
    return Source.from_bytes(source.name, "\n".join(line for (line,) in rows).encode(errors="replace"))


def web_page_rows(source: Source) -> Iterator[Row]:
    """Yield the page's rows, numbered as a reader would count them."""
    text = whole_text(source, MAX_PAGE_CHARS, "the web page")
    if re.search("^Content-Transfer-Encoding: quoted-printable", text[:5000], re.MULTILINE):  # saved as one file
        text = quopri.decodestring(text.partition("<html")[2].encode() or text.encode()).decode(errors="replace")
    parser = _RowParser()
    try:
        parser.feed(text)
        parser.close()
    except AssertionError:  # how html.parser refuses a broken declaration
        raise InputError("the web page is damaged") from None
    parser.end_row()
    return enumerate(parser.rows, 1)


class _RowParser(HTMLParser):
    """Old pages leave tags open, so a row or cell ends wherever the next begins."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[str]] = []
        self._cells: list[list[str]] = [[]]  # the pieces of text in each; the first is what stands outside any cell
        self._from_above: dict[int, tuple[list[str], int]] = {}  # by column, a cell and how many more rows it spans
        self._blanks_due = 0
        self._is_preformatted = self._is_unseen = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("td", "th"):
            self._start_cell(_span(attrs, "colspan"), _span(attrs, "rowspan"))
        self._mark(tag, True)

    def handle_endtag(self, tag: str) -> None:
        self._mark(tag, False)

    def handle_data(self, data: str) -> None:
        if not self._is_unseen:
            # Runs of non-breaking spaces line text up, as <pre> does.
            text = data if self._is_preformatted else re.sub(r"[ \t\r\n]+", " ", data)
            self._cells[-1].append(text.replace("\xa0", " "))

    def end_row(self) -> None:
        outside, *cells = ["".join(pieces) for pieces in self._cells]
        self._cells, self._blanks_due = [[]], 0
        is_layout = sum(bool(cell.strip()) for cell in cells) < 2 or any(
            cell.strip().count("\n") > _MOST_LINES_IN_CELL for cell in cells
        )
        lines = "\n".join([outside, *cells] if is_layout else [outside]).splitlines()
        self.rows += [[line.rstrip()] for line in lines if line.strip()]
        if not is_layout:
            self.rows.append([" ".join(cell.split()) for cell in cells])

    def _mark(self, tag: str, is_start: bool) -> None:
        if tag in ("tr", "table"):
            self.end_row()
        elif tag in _LINE_TAGS:
            self._cells[-1].append("\n")
        if tag == "pre":
            self._is_preformatted = is_start
        elif tag in _UNSEEN_TAGS:
            self._is_unseen = is_start

    def _start_cell(self, columns: int, rows: int) -> None:
        self._cells += [[] for _ in range(self._blanks_due)]
        while spanning := self._from_above.pop(len(self._cells), None):
            self._add_cell(*spanning)
        self._add_cell([], rows)
        self._blanks_due = columns - 1

    def _add_cell(self, pieces: list[str], rows: int) -> None:
        if rows > 1:
            self._from_above[len(self._cells)] = pieces, rows - 1
        self._cells.append(pieces)


def _span(attributes: list[tuple[str, str | None]], name: str) -> int:
    text = dict(attributes).get(name) or ""
    return min(max(int(text), 1), _WIDEST_SPAN) if re.fullmatch(r"[0-9]{1,4}", text) else 1
