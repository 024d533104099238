"""A saved web page as rows of cells: its tables, and its other text line by line."""

import quopri
import re
from collections.abc import Iterator
from html import unescape

from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import text_head, whole_text
from geo_es.readers.tables.limits import MAX_COLUMNS, MAX_ROWS, check_count, checked_cell, too_wide
from geo_es.readers.tables.rows import Row

MAX_PAGE_CHARS = 20 * 2**20
MAX_PAGE_CELLS = 2_000_000
looks_like_web_page = re.compile(
    r"\A\s*<.*?<(?:html|body|table|tr|td|pre|br|p|li|div)\b|\A\s*<(?:!doctype html|html|pre)\b|^MIME-Version:",
    re.IGNORECASE | re.DOTALL | re.MULTILINE,
).search
_LINE_TAGS = {"br", "p", "div", "li", "pre", "dd", "dt", "h1", "h2", "h3", "h4", "h5", "h6", "title", "caption"}
# Once begun, each kind of markup matches, if only by reaching the end. So, unlike html.parser, it takes linear time.
_MARKUP = re.compile(
    r"""<!(?=--).*?(?:--!?\s*+>|\Z)
    | <(?P<unseen>script|style)\b(?![^>]*+(?<=/)>).*?(?:</(?P=unseen)[^>]*+>?|\Z)
    | <(?P<slash>/?)(?P<tag>[a-z][^\s/>]*+)(?P<attributes>(?:[^>=]++|=\s*+"[^"]*+"|=\s*+'[^']*+'|=)*+)(?P<end>>?)
    | <[!?/][^>]*+>?""",
    re.IGNORECASE | re.DOTALL | re.VERBOSE,
)
_SPAN = re.compile(r"""\b(colspan|rowspan)\s*+=\s*+["']?([0-9]{1,4})\b""", re.IGNORECASE)
_LONG_NUMBER = re.compile(r"&#[0-9]{10,}")  # unescape() fails on thousands of digits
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
    parser, at = _RowParser(), 0
    for markup in _MARKUP.finditer(text):
        if markup["end"] == "":  # never closed, so the rest is text
            break
        parser.add_text(text[at : markup.start()])
        at = markup.end()
        if markup["tag"]:
            parser.add_tag(markup["tag"].lower(), not markup["slash"], markup["attributes"])
    parser.add_text(text[at:])
    parser.end_row()
    return enumerate(parser.rows, 1)


class _RowParser:
    """Old pages leave tags open, so a row or cell ends wherever the next begins."""

    def __init__(self) -> None:
        self.rows: list[list[str]] = []
        self._cells: list[list[str]] = [[]]  # the pieces of text in each; the first is what stands outside any cell
        self._from_above: dict[int, tuple[list[str], int]] = {}  # by column, a cell and how many more rows it spans
        self._blanks_due = self._cell_count = self._char_count = 0
        self._is_preformatted = False

    def add_tag(self, tag: str, is_start: bool, attributes: str) -> None:
        if tag in ("td", "th") and is_start:
            spans = {name.lower(): min(max(int(count), 1), _WIDEST_SPAN) for name, count in _SPAN.findall(attributes)}
            self._start_cell(spans.get("colspan", 1), spans.get("rowspan", 1))
        elif tag in ("tr", "table"):
            self.end_row()
        elif tag in _LINE_TAGS:
            self._cells[-1].append("\n")
        if tag == "pre":
            self._is_preformatted = is_start

    def add_text(self, text: str) -> None:
        if text:
            text = unescape(_LONG_NUMBER.sub("&#0", text)) if "&" in text else text
            # Runs of non-breaking spaces line text up, as <pre> does.
            text = text if self._is_preformatted else re.sub(r"[ \t\r\n]+", " ", text)
            self._cells[-1].append(text.replace("\xa0", " "))

    def end_row(self) -> None:
        outside, *cells = ["".join(pieces) for pieces in self._cells]
        self._cells, self._blanks_due = [[]], 0
        # A cell that spans rows or columns counts in each.
        self._cell_count += len(cells)
        self._char_count += sum(map(len, cells))
        check_count(self._cell_count, MAX_PAGE_CELLS, "the web page", "cells")
        check_count(self._char_count, MAX_PAGE_CHARS, "the web page", "characters")
        is_layout = sum(bool(cell.strip()) for cell in cells) < 2 or any(
            cell.strip().count("\n") > _MOST_LINES_IN_CELL for cell in cells
        )
        lines = "\n".join([outside, *cells] if is_layout else [outside]).splitlines()
        lines = [line for line in lines if line.strip()]
        check_count(len(self.rows) + len(lines), MAX_ROWS, "the web page", "rows")
        self.rows += [[line.rstrip()] for line in lines]
        if not is_layout:
            self.rows.append([cell and checked_cell(" ".join(cell.split())) for cell in cells])

    def _start_cell(self, columns: int, rows: int) -> None:
        self._cells += [[] for _ in range(self._blanks_due)]
        while spanning := self._from_above.pop(len(self._cells), None):
            self._add_cell(*spanning)
        self._add_cell([], rows)
        self._blanks_due = columns - 1
        if len(self._cells) - 1 > MAX_COLUMNS:
            raise too_wide()

    def _add_cell(self, pieces: list[str], rows: int) -> None:
        if rows > 1:
            self._from_above[len(self._cells)] = pieces, rows - 1
        self._cells.append(pieces)
