"""Keep this case: the button beside the verdict, with the notes and the write-up behind it."""

from dataclasses import dataclass, replace

import streamlit as st

from geo_es.analysis.cases.case import MAX_NOTES_CHARS, Case, KeptIonogram, make_case
from geo_es.analysis.cases.merging import REPORT_FIELDS, merged_notes, report_id
from geo_es.analysis.path.result import PathResult
from geo_es.app.pages.path.evidence import OWN_IONOGRAM, VIEWER, Evidence, contact_s
from geo_es.app.pages.path.opened import opened_case
from geo_es.app.pages.path.typed import analyse, path_inputs, typed_bound
from geo_es.app.parts.casebook import book
from geo_es.app.parts.casebook.outcome import show_outcome
from geo_es.app.parts.ionogram.chooser import chosen_ionogram
from geo_es.app.parts.ionogram.viewer import marks_on
from geo_es.app.parts.link import Link
from geo_es.app.parts.uploads import remembered
from geo_es.app.parts.write_up import write_up_controls
from geo_es.radio.times import iso_utc
from geo_es.readers.ionograms.sao import SaoFile

_DRAFT, _NOTES = "path-case-draft", "path-case-notes"


@dataclass
class _Draft:
    """`shown` is as much of this report's kept case as the visitor has seen. `sent` is what `job` was given."""

    evidence: Evidence
    shown: Case | None
    job: book.Keeping | None = None
    sent: Case | None = None
    is_waiting: bool = False


def follow_contact(evidence: Evidence) -> None:
    """The notes go with their contact, as the evidence does."""
    draft, opened = st.session_state.get(_DRAFT), opened_case()
    if draft and draft.evidence is evidence:
        return
    st.session_state[_DRAFT] = _Draft(evidence, opened.case if opened else None)
    if draft or opened:  # after a restart of the server, what is in the box stays
        st.session_state[_NOTES] = opened.case.notes if opened else ""


def current_case(link: Link, evidence: Evidence) -> Case:
    """Return all that the page shows of its contact. Call it after the ionogram is drawn, to get the latest marks."""
    path, opened = analyse(link), opened_case()
    inputs = path_inputs(link) | {"is_lower_bound": bool(typed_bound(link))}
    case = remembered("path-case", inputs, lambda: make_case(**inputs))
    heard = opened.case.heard if opened else None
    return replace(case, heard=heard, ionogram=_ionogram(path, evidence), notes=st.session_state.get(_NOTES, ""))


def show_opened_notes() -> None:
    if opened_case() and (notes := st.session_state.get(_NOTES)):
        st.caption("Notes. To change them, press Keep this case.")
        st.text(notes)


def show_keeping(link: Link, evidence: Evidence) -> None:
    case, opened, draft = current_case(link, evidence), opened_case(), st.session_state[_DRAFT]
    case_id = opened.case_id if opened and report_id(opened.case) == report_id(case) else None
    found = book.loaded([case_id], "path-kept") if case_id else book.kept_as(case, "path-kept")
    kept = next(iter(found.cases.values()), None)
    if draft.shown is None or report_id(draft.shown) != report_id(case):
        draft.shown = Case(**{name: getattr(case, name) for name in REPORT_FIELDS})
        draft.job, draft.is_waiting = None, False
    if found.is_done and not found.is_old:
        _catch_up(draft, case, kept)
    st.text_area("Notes", max_chars=MAX_NOTES_CHARS, key=_NOTES, persist_state="session")
    label = "Update the kept case" if kept else "Keep it"
    case = current_case(link, evidence)
    # No callback, since a server that has just restarted knows of none, and would drop the press.
    if st.button(label, type="primary", key="keep-case"):
        draft.job, draft.sent, draft.is_waiting = book.keep([case], shown=draft.shown, case_id=case_id), case, True
    if draft.is_waiting:
        show_outcome(book.Keeping())
    elif draft.job and (draft.job.fault or (kept and case == draft.shown)):
        show_outcome(draft.job)
    elif not found.is_done:
        st.caption("Looking for it among your cases.")
    elif kept:
        st.caption("You have kept this report. What you changed here is updated, and the rest of the case stays.")
    else:
        st.caption("This browser keeps it, with its readings and ionogram. Find it on the Cases page.")
    write_up_controls(case, "path-write-up")


def _catch_up(draft: _Draft, case: Case, kept: Case | None) -> None:
    """Take in a job that has ended. Put kept notes that are new to this page in the box, with what is typed there."""
    if draft.is_waiting and draft.job:
        if not draft.job.is_done:
            return
        draft.is_waiting, draft.shown = False, draft.shown if draft.job.fault else draft.sent
    if kept and draft.shown and kept.notes != draft.shown.notes:
        notes = merged_notes(kept.notes, case.notes, draft.shown.notes)
        if len(notes) <= MAX_NOTES_CHARS:  # or else keeping is refused, and both stay as they are
            st.session_state[_NOTES], draft.shown = notes, replace(draft.shown, notes=kept.notes)


def _ionogram(path: PathResult, evidence: Evidence) -> KeptIonogram | None:
    """The visitor's own comes first, as in the panel."""
    own, fetched = chosen_ionogram(OWN_IONOGRAM), evidence.ionograms_for(path)
    if isinstance(own, SaoFile):
        record = own.nearest(contact_s(path))
        return KeptIonogram(record.text.encode(), "", "", "", *marks_on(record, VIEWER))
    if own:
        return KeptIonogram(own.content, "", "", "", *marks_on(own, VIEWER))
    if fetched and fetched.picture:
        listed = fetched.listed[fetched.at]
        whose = listed.code, iso_utc(listed.time_s), fetched.credit
        return KeptIonogram(fetched.picture.content, *whose, *marks_on(fetched.picture, VIEWER))
    return None
