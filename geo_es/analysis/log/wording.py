"""A log's counts, as the verdict that leads it and the sentences behind that."""

from collections.abc import Sequence

from geo_es.analysis.log.contacts import NO_KNOWN_BAND, PROBABLY_ES, PROBABLY_NOT_ES
from geo_es.analysis.log.counts import ContactCounts, commonest_first
from geo_es.analysis.log.outcomes import OPENING_GAP_S
from geo_es.analysis.soundings.conclusions import CONCLUSIONS, NONE
from geo_es.analysis.soundings.outcome import FetchResult
from geo_es.analysis.views.verdicts import IN_VIEW, PROBABLY_IN_VIEW, VIEW_WORDS
from geo_es.messages import Code, Note, Tone, Verdict, as_note, join_notes
from geo_es.radio.stations import FetchState
from geo_es.records.doubts import LABELS, Doubt
from geo_es.records.skips import SkipList
from geo_es.wording import counted, some_of

_MOST_NAMED = 5
_RIVALS = {
    Doubt.TROPO: "tropo",
    Doubt.METEOR: "meteor scatter",
    Doubt.TEP: "trans-equatorial",
    Doubt.F2: "F2",
    Doubt.HF: "ordinary HF propagation",
    Doubt.OTHER_MODE: "another mode",
}


def log_verdict(
    totals: ContactCounts, skipped: SkipList, *, was_tried: bool = False, fetches: Sequence[FetchResult] = ()
) -> Verdict:
    """`was_tried` says that the user has already loaded or asked for this log's readings."""
    if not totals.total:
        return Verdict("No contacts", Tone.NO, _why_none(skipped))
    evidence = totals.evidence.result()
    sentences = [_likely_es(totals), _bandless(totals), _unattended(totals)]
    sentences += ["The views are worked out at the measured heights."] if totals.heights_measured else []
    sentences += [evidence.sentence()] if evidence else []
    return Verdict(*_words(totals), " ".join(filter(None, sentences)), _next_step(totals, was_tried, fetches))


def breakdown(totals: ContactCounts) -> str:
    """Give the counts behind the headline."""
    counts, sentences = totals.verdicts[totals.leading_group], []
    if counts.sum():
        which = ("probably Es", "of no known band", "probably not Es")[totals.leading_group]
        each = [f"{count:,} {words.lower()}" for count, words in zip(counts, VIEW_WORDS, strict=True)]
        sentences.append(f"{counted(counts.sum(), _noun(totals))} {which}: {', '.join(each)}.")
    if totals.seen_by:
        named = [f"{totals.seen_by[name]:,} at {name}" for name in commonest_first(totals.seen_by)]
        sentences.append(f"In view, or probably: {some_of(named, _MOST_NAMED)}.")
    sentences += _readings(totals)
    if doubts := [f"{count:,} {LABELS[doubt]}" for doubt, count in totals.doubts.items() if count]:
        sentences.append(f"Of all {totals.total:,}, {'; '.join(doubts)}.")
    if totals.heard:
        sentences.append(
            "A station that was only heard counts once in an opening, "
            f"which ends after {OPENING_GAP_S // 60} minutes without it."
        )
    return " ".join(sentences)


def worked_and_heard(worked: int, heard: int) -> str:
    """Return '3 contacts worked and 1 station heard', or plain '3 contacts' if none was only heard."""
    contacts, stations = counted(worked, "contact"), f"{counted(heard, 'station')} heard"
    return contacts if not heard else f"{contacts} worked and {stations}" if worked else stations


def heard_words(heard: bool, receptions: int, report: str | None) -> str:
    """Return 'worked, 59' or 'heard 6 times, best -10'."""
    how = "worked" if not heard else "heard" if receptions == 1 else f"heard {receptions:,} times"
    return f"{how}, {'best ' if receptions > 1 else ''}{report}" if report else how


def _noun(totals: ContactCounts) -> str:
    return "path" if totals.heard else "contact"


def _readings(totals: ContactCounts) -> list[str]:
    """Speak of the same contacts as the headline does, so that the flat layer gets one figure."""
    tested = totals.evidence.conclusions()
    counts = zip(CONCLUSIONS, (tested if tested.any() else totals.conclusions).tolist(), strict=True)
    sentences = [f"{words}: {counted(count, _noun(totals))}." for words, count in counts if words and count]
    left_out = int(totals.conclusions.sum() - totals.conclusions[NONE] - tested.sum())
    if tested.any() and left_out:
        sentences.append(
            f"That leaves out {left_out:,} more with a reading: the path or the reading is doubted, "
            "or there are no other days to compare it with."
        )
    return sentences


def _why_none(skipped: SkipList) -> str:
    if not len(skipped):
        return ""
    # The commonest reason, unless there is one that the user can mend at once.
    chief = min(skipped.kinds(), key=lambda kind: as_note(kind.reason).code != Code.NO_HOME)
    return join_notes(
        f"{chief.records:,} of the {len(skipped):,} skipped records had this reason: ", chief.reason, ".", between=""
    )


def _words(totals: ContactCounts) -> tuple[str, Tone]:
    if totals.leading_group == PROBABLY_NOT_ES:
        return "Probably no Es in this log", Tone.NO
    sure, probably, probably_not, _ = totals.verdicts[totals.leading_group].tolist()
    if_es = ", if Es" if totals.leading_group == NO_KNOWN_BAND else ""
    if totals.heard and sure + probably:
        heard = int(totals.heard_verdicts[totals.leading_group, [IN_VIEW, PROBABLY_IN_VIEW]].sum())
        view = "In view, or probably" if sure and probably else VIEW_WORDS[IN_VIEW if sure else PROBABLY_IN_VIEW]
        tone = Tone.UNLIKELY if if_es else Tone.YES if sure else Tone.LIKELY
        return f"{view}{if_es}: {worked_and_heard(sure + probably - heard, heard)}", tone
    if sure:
        more = f", and {probably:,} probably in view" if probably else ""
        return f"{counted(sure, 'contact')} in view{more}{if_es}", Tone.UNLIKELY if if_es else Tone.YES
    if probably:
        return f"{counted(probably, 'contact')} probably in view{if_es}", Tone.UNLIKELY if if_es else Tone.LIKELY
    none_seen = f"{_noun(totals)} in view"
    return (f"Probably no {none_seen}", Tone.UNLIKELY) if probably_not else (f"No {none_seen}", Tone.NO)


def _likely_es(totals: ContactCounts) -> str:
    likely, doubted = totals.verdicts[[PROBABLY_ES, PROBABLY_NOT_ES]].sum(axis=1).tolist()
    rivals = " or ".join(name for doubt, name in _RIVALS.items() if totals.doubts[doubt])
    clauses = [f"{doubted:,} may be {rivals}"] if doubted else []
    clauses += [f"{totals.too_short:,} {_is(totals.too_short)} too short"] if totals.too_short else []
    others, contacts = ", and ".join(clauses), worked_and_heard(totals.worked, totals.heard)
    if not likely:
        return f"Of {contacts}, {others}." if others else ""
    if likely < totals.total:
        contacts = f"Of {contacts}, {likely:,}" if totals.heard else f"{likely:,} of {contacts}"
    return f"{contacts} {_is(likely)} probably Es" + (f"; {others}." if others else ".")


def _bandless(totals: ContactCounts) -> str:
    sure, probably, *_ = counts = totals.verdicts[NO_KNOWN_BAND].tolist()
    if not sum(counts):
        return ""
    verb = "has" if sum(counts) == 1 else "have"
    has = f"{counted(sum(counts), _noun(totals))} {verb} no known band, and may not be Es"
    if totals.leading_group == NO_KNOWN_BAND or not sure + probably:
        return f"{has}."
    return f"{has}; as Es, {sure + probably:,} would probably be in view."


def _unattended(totals: ContactCounts) -> str:
    count = totals.likely_unattended + totals.long_unseen.total()
    if totals.long_unseen:
        return f"For {count:,} of those in view, we know of no public data from the ionosonde at that time."
    return f"For {count:,} of those in view, the ionosonde was closed or silent then." if count else ""


def _next_step(totals: ContactCounts, was_tried: bool, fetches: Sequence[FetchResult]) -> str:
    network = totals.network
    # An ionosonde that publishes nothing gives no step to take.
    wanted = [at for at in commonest_first(totals.unsounded) if any(code.network for code in network.at_site_of(at))]
    contacts = counted(sum(totals.unsounded[at] for at in wanted), _noun(totals))
    failed = {network.station(each.ionosonde).name for each in fetches if each.state == FetchState.FAILED}
    if failed_names := sorted(failed & {station.name for at in wanted for station in network.at_site_of(at)}):
        return f"The fetch for {some_of(failed_names, _MOST_NAMED)} failed. Try it again, or load a file of readings."
    if wanted and not was_tried:
        days = {day for at in wanted for day in totals.unsounded_days[at]}
        if not days:
            return "Add the date and time of each contact, so that the ionosonde's readings can be matched."
        names = list(dict.fromkeys(network.stations[at].name for at in wanted))
        return join_notes(
            Note(f"Get the ionosonde readings for {contacts}.", "--fetch or --soundings"),
            f"That means the readings of {counted(len(days), 'day')}, from {some_of(names, _MOST_NAMED)}.",
        )
    if wanted or totals.sounded:
        lacking = f" There is no reading for {contacts} in view." if wanted else ""
        return f"Open a contact's ionogram, to see the Es yourself.{lacking}"
    return "To get paths that an ionosonde can check, make a beacon plan for your home."


def _is(count: int) -> str:
    return "is" if count == 1 else "are"
