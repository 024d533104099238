"""What a page can ask of the casebook.

The browser answers in a later run of the page, so each function returns a job that is not done yet.

- `listed`, `loaded` and `kept_as` read. Call one in every run that shows its result. It asks the browser once, and
  again after any change in any tab.
- The others act. Call one once, from a callback, and keep its job in the session to show what came of it.

A job's `fault` is a sentence for the user, to be shown beside the control.
"""

import json
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import partial
from typing import Any
from uuid import uuid4

from geo_es.analysis.cases.case import Case
from geo_es.analysis.cases.files import CASEBOOK_END, CASEBOOK_START, cases_in
from geo_es.analysis.cases.merging import merged, report_id
from geo_es.analysis.cases.rows import CaseRow, row_from_cache, row_to_cache
from geo_es.analysis.cases.stored import case_and_ionogram_fault, case_from_json, case_to_json
from geo_es.app.parts.casebook.requests import Job, Steps, read, start_change
from geo_es.errors import InputError
from geo_es.readers.batch import in_lists
from geo_es.readers.decoding.source import Source
from geo_es.records.skips import SkipList

_CASES_AT_ONCE, _CHARS_AT_ONCE = 50, 4_000_000
# As database.js gives it: `id`, `text`, and `picture` if that was asked for.
_Entry = dict[str, Any]
_Change = Callable[[Case | None], Case | None]


@dataclass
class Listing(Job):
    """By id: each case's row, with only the start of its notes; or why it cannot be read."""

    rows: dict[str, CaseRow] = field(default_factory=dict)
    damaged: dict[str, str] = field(default_factory=dict)
    count: int = 0


@dataclass
class Loading(Job):
    """By id: each case that is still there; and what is wrong with it, or with its ionogram alone."""

    cases: dict[str, Case] = field(default_factory=dict)
    damaged: dict[str, str] = field(default_factory=dict)


@dataclass
class Keeping(Job):
    """Counts of what is safely stored. `same` were there already."""

    added: int = 0
    updated: int = 0
    same: int = 0
    skipped: SkipList = field(default_factory=SkipList)


@dataclass
class Removal(Job):
    ticket: str = field(default_factory=lambda: uuid4().hex)


def listed() -> Listing:
    return read("list", None, Listing(), _list)


def loaded(ids: Sequence[str], key: str, *, with_pictures: bool = False) -> Loading:
    """Without pictures, a case's ionogram has its marks but an empty `content`. `key` names the place that asks."""
    return read(key, (tuple(ids), with_pictures), Loading(), partial(_load, ids, with_pictures=with_pictures))


def kept_as(case: Case, key: str) -> Loading:
    """Load, without its picture, the case that `keep` would update."""
    ids = [report_id(case)]
    return read(key, ids, Loading(), partial(_load, ids, by_report=True))


def keep(cases: Iterable[Case], *, shown: Case | None = None, case_id: str | None = None) -> Keeping:
    """Add each case, or update the one of the same report, as `merged` says. `case_id` picks one of several."""
    job = Keeping()

    def steps() -> Steps:
        for some in in_lists(cases, _CASES_AT_ONCE):
            changes = [(case_id or report_id(case), partial(_with, case, shown)) for case in some]
            yield from _write(job, changes, by_report=not case_id)

    return start_change(job, steps())


def update(ids: Sequence[str], change: Callable[[Case], Case]) -> Keeping:
    """Change cases as they are by then. `change` gets each without its picture, which stays. It must not use `st`."""
    job = Keeping()

    def steps() -> Steps:
        for some in in_lists(ids, _CASES_AT_ONCE):
            yield from _write(job, [(each, lambda kept: kept and change(kept)) for each in some], by_report=False)

    return start_change(job, steps())


def take_in(files: Sequence[Source]) -> Keeping:
    """Add the cases of write-ups and casebooks. None takes the place of another."""
    job = Keeping()

    def steps() -> Steps:
        entries = (_entry(report_id(case), case, row) for case, row in cases_in(files, job.skipped))
        for some in in_lists(entries, _CHARS_AT_ONCE, _share_of_request):
            were_new = yield {"action": "add", "entries": some}
            job.added, job.same = job.added + sum(were_new), job.same + len(some) - sum(were_new)

    return start_change(job, steps())


def remove(case_id: str) -> Removal:
    job = Removal()
    return start_change(job, _ask(action="remove", id=case_id, ticket=job.ticket))


def put_back(removal: Removal) -> Job:
    """The tab holds what it has removed until it is reloaded."""
    return start_change(Job(), _ask(action="put_back", ticket=removal.ticket))


def save_as_file() -> Job:
    """The browser makes the file and downloads it, so no picture passes through the server."""
    name = f"geo-es-casebook-{datetime.now(UTC):%Y-%m-%d}.json"
    return start_change(Job(), _ask(action="save", start=CASEBOOK_START, end=CASEBOOK_END, name=name))


def _ask(**request: Any) -> Steps:
    yield request


def _entries(ids: Sequence[str], **how: bool) -> Generator[dict[str, Any], Any, list[_Entry | None]]:
    return (yield {"action": "load", "ids": list(ids), **how})


def _list(job: Listing) -> Steps:
    rows = {case_id: row_from_cache(text) for case_id, text in (yield {"action": "list"})}
    job.count, job.rows = len(rows), {case_id: row for case_id, row in rows.items() if row}
    for ids in in_lists((case_id for case_id, row in rows.items() if not row), _CASES_AT_ONCE):
        fresh = list(_rows_worked_out(job, (yield from _entries(ids))))
        with suppress(InputError):  # full storage must not hide the list
            yield {"action": "cache_rows", "entries": fresh}


def _rows_worked_out(job: Listing, entries: list[_Entry | None]) -> Iterator[_Entry]:
    for entry in filter(None, entries):
        try:
            row = CaseRow.of(_case_of(entry)[0])
        except InputError as fault:
            job.damaged[entry["id"]] = str(fault)
        else:
            cached = row_to_cache(row)
            job.rows[entry["id"]] = row_from_cache(cached) or row
            yield {"id": entry["id"], "was": entry["text"], "row": cached}


def _load(ids: Sequence[str], job: Loading, **how: bool) -> Steps:
    for entry in filter(None, (yield from _entries(ids, **how))):
        try:
            job.cases[entry["id"]], fault = _case_of(entry)
        except InputError as whole_fault:
            fault = str(whole_fault)
        job.damaged |= {entry["id"]: fault} if fault else {}


def _write(job: Keeping, changes: Sequence[tuple[str, _Change]], *, by_report: bool) -> Steps:
    """Read, change and write. Those that another tab has changed in between go round again."""
    while changes:
        found = yield from _entries([case_id for case_id, _ in changes], by_report=by_report)
        tried, entries = [], []
        for (case_id, change), entry in zip(changes, found, strict=True):
            if case := change(_case_of(entry)[0] if entry else None):
                tried.append((case_id, change, entry))
                was = {"was": entry["text"] if entry else ""}
                entries.append(_entry(entry["id"] if entry else case_id, case, CaseRow.of(case)) | was)
        written = yield {"action": "write", "entries": entries}
        changes = []
        for (case_id, change, entry), is_written in zip(tried, written, strict=True):
            if not is_written:
                changes.append((case_id, change))
            elif entry:
                job.updated += 1
            else:
                job.added += 1


def _with(new: Case, shown: Case | None, kept: Case | None) -> Case:
    return merged(kept, new, shown) if kept else new


def _entry(case_id: str, case: Case, row: CaseRow) -> _Entry:
    """It is read back first, so that equal cases have equal texts. A `picture` of None leaves the stored one alone."""
    kept = case_to_json(case_from_json(json.loads(json.dumps(case_to_json(case)))))
    picture: str | None = ""
    if kept["ionogram"]:
        picture, kept["ionogram"]["content"] = kept["ionogram"]["content"] or None, ""
    return {"id": case_id, "text": json.dumps(kept), "row": row_to_cache(row), "picture": picture}


def _share_of_request(entry: _Entry) -> int:
    return max(_CHARS_AT_ONCE // _CASES_AT_ONCE, len(entry["text"]) + len(entry["picture"]))


def _case_of(entry: _Entry) -> tuple[Case, str]:
    """Return the case, and why its ionogram was left out, if it was."""
    try:
        kept = json.loads(entry["text"])
    except (ValueError, RecursionError):
        raise InputError("the kept case is damaged") from None
    if entry["picture"] is None:
        return case_from_json(kept), ""
    with suppress(TypeError, KeyError):  # it has no ionogram, or is damaged and is refused below
        kept["ionogram"]["content"] = entry["picture"]
    return case_and_ionogram_fault(kept)
