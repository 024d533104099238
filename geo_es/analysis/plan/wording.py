"""A plan's verdict, in plain words."""

from datetime import UTC, datetime, timedelta, tzinfo

from geo_es.analysis.plan import season
from geo_es.analysis.plan.beacons.odds import Spans
from geo_es.analysis.plan.list_gap import ListGap
from geo_es.analysis.plan.result import PlanResult
from geo_es.analysis.plan.watch_list import LEAST_USEFUL_HOURS
from geo_es.messages import Note, Tone, Verdict, join_notes
from geo_es.model.bands import BANDS, band_label
from geo_es.records.doubts import is_in_tropo_reach
from geo_es.wording import about_hours, counted, month_name

_STATES = {
    season.IN: ("{band} is in season in {month}", Tone.YES),
    season.LOW: ("{band} opens now and then in {month}", Tone.LIKELY),
    season.RARE: ("{band} seldom opens, even in {month}", Tone.UNLIKELY),
    season.OUT: ("{band} is out of season in {month}", Tone.NO),
    season.UNKNOWN: ("We have no odds for {band} this near the pole", Tone.PLAIN),
}
# The list leads with what an ionosonde can check, but to start with, a pick needs this share of the likeliest's hours.
_SHARE_OF_LIKELIEST = 0.4
_ADD_A_LIST = Note("add it as your own beacon list.", "--beacons FILE --keep-beacons")


def plan_verdict(plan: PlanResult, zone: tzinfo | None = UTC) -> Verdict:
    """Say what the month is worth, and what to do. Hours are given in `zone` too; None is this computer's."""
    template, tone = _STATES[plan.season.state]
    words = template.format(band=band_label(plan.season.band), month=month_name(plan.season.month))
    worth, gap = _worth(plan, zone), plan.list_gap
    if gap is None:
        return Verdict(words, tone, worth, _next_step(plan))
    links, band = (("A fuller list", gap.fuller_list_url),), band_label(plan.band)
    has = f"only {counted(gap.beacons_in_range, 'beacon')}" if gap.beacons_in_range else "none"
    get_a_list = join_notes(f"Save a fuller list from {_site(gap)} or your national society, and", _ADD_A_LIST)
    if gap.is_certain or not gap.beacons_in_range:
        headline = f"Our list lacks most {band} beacons" if gap.is_certain else f"Our list has no {band} beacons here"
        sentence = (
            f"It has {has} within Es range{'' if gap.is_certain else ', but there may be some'}. {words}. {worth}"
        )
        return Verdict(headline, Tone.UNLIKELY, sentence, get_a_list, links)
    sentence = f"{worth} Our list has {has} within Es range, and there may be more."
    return Verdict(f"{words}; our list is thin here", tone, sentence, join_notes(_next_step(plan), get_a_list), links)


def verdict_text(plan: PlanResult) -> str:
    verdict = plan_verdict(plan)
    return f"{verdict} {verdict.next_step} {in_range_words(plan)}"


def in_range_words(plan: PlanResult) -> str:
    count, checkable = len(plan.beacons), sum(beacon.is_checkable for beacon in plan.beacons)
    sites = [site for site in plan.ideal_sites if site.running]
    text = f"{counted(count, 'listed beacon')} {'is' if count == 1 else 'are'} within Es range" if count else ""
    if checkable:
        return f"{text}; {checkable} of them can be checked against an ionosonde."
    text = f"{text}, and none can be checked against an ionosonde. " if count else ""
    if sites:
        return f"{text}A path to {sites[0].towns[0]} ({sites[0].locators[0]}) could be checked at {sites[0].name}."
    return f"{text}No running ionosonde can check one hop from here to a town."


def heard_words(plan: PlanResult) -> str:
    heard = sum(bool(beacon.days_heard) for beacon in plan.beacons)
    days = len({reception.time_utc[:10] for reception in plan.receptions or ()})
    if not heard:
        return "None of the beacons in this plan is in what was heard."
    checkable = len({(each.callsign, each.time_utc[:10]) for each in plan.receptions or () if each.ionosonde})
    can_be_checked = f" {counted(checkable, 'reception')} can be checked against an ionosonde." if checkable else ""
    return f"{counted(heard, 'beacon')} of this plan heard, on {counted(days, 'day')}.{can_be_checked}"


def shared_frequency_words(plan: PlanResult) -> str:
    sharing = [pick.callsign for pick in plan.watch_list if pick.warning]
    return f"These share a frequency with another on the list: {', '.join(sharing)}." if sharing else ""


def beam_deg(bearing_deg: float) -> int:
    return round(bearing_deg) % 360


def dial_mhz(freq_mhz: float) -> str:
    """Return a frequency as it is tuned: 50.050, or 144.4492."""
    return f"{freq_mhz:.4f}".removesuffix("0")


def hours_ahead(zone: tzinfo | None, month: int) -> float:
    """Return how far a zone's clocks are ahead of UTC: today, or in the middle of another month."""
    now = datetime.now(UTC)
    then = now if month == now.month else now.replace(month=month, day=15)
    return (then.astimezone(zone).utcoffset() or timedelta()) / timedelta(hours=1)


def clock_spans(spans: Spans, ahead_h: float = 0) -> str:
    """Return '08:00-12:00 and 16:00-19:00', by a clock that is so far ahead of UTC."""
    if spans == ((0, 24),):
        return "any hour"
    minutes = sorted([round(60 * (hour + ahead_h)) % (24 * 60) for hour in span] for span in spans)
    return " and ".join("-".join(f"{minute // 60:02}:{minute % 60:02}" for minute in span) for span in minutes)


def _worth(plan: PlanResult, zone: tzinfo | None) -> str:
    now = plan.season
    if now.best_month is None:
        return f"The maps of Es are not to be trusted around {plan.home.name}."
    if now.open_hours is None:
        amount = "it needs Es so strong that we give no odds"
    else:
        amount = f"a good path should be open for {about_hours(now.open_hours)} in all during {month_name(now.month)}"
    text = f"From {plan.home.name}, {amount}."
    if now.state != season.OUT:
        ahead_h = hours_ahead(zone, now.month)
        own_time = f" ({clock_spans(now.listen_hours_utc, ahead_h)} your time)" if ahead_h else ""
        is_all_day = now.listen_hours_utc == ((0, 24),)
        text += f" Listen at {clock_spans(now.listen_hours_utc)}{'' if is_all_day else f' UTC{own_time}'}."
    if now.returns_month:
        text += f" The season returns in {month_name(now.returns_month)}."
    return text


def _next_step(plan: PlanResult) -> str:
    now = plan.season
    if now.lower_band and now.lower_band_hours:
        lower = Note(f"Try {band_label(now.lower_band)}", f"--band {now.lower_band}")
        return join_notes(
            lower, f"which should be open for {about_hours(now.lower_band_hours)} in all that month.", between=", "
        )
    if now.state == season.OUT:
        no_lower = "" if BANDS[now.band].low_mhz <= BANDS["10m"].low_mhz else "No lower band is worth it either. "
        return Note(f"{no_lower}Plan for {month_name(now.returns_month or now.month)}.", f"--month {now.returns_month}")
    return _start_with(plan)


def _start_with(plan: PlanResult) -> str:
    if not plan.watch_list:
        return join_notes(
            Note("No listed beacon is in reach. Try two hops", "--hops 2"), "or find another list and", _ADD_A_LIST
        )
    picks = plan.picks()
    least_hours = max(LEAST_USEFUL_HOURS, *(_SHARE_OF_LIKELIEST * (pick.month_hours or 0) for pick, _ in picks))
    useful = [(pick, beacon) for pick, beacon in picks if (pick.month_hours or 0) >= least_hours]
    pick, beacon = useful[0] if useful else max(picks, key=lambda each: each[0].month_hours or 0)
    through = f", through {beacon.ionosonde_name}" if beacon.witnessed_share >= 0.5 else ""
    named = f"{pick.callsign} on {dial_mhz(pick.freq_mhz)} MHz{through}"
    named += " (near enough for tropo too)" if is_in_tropo_reach(pick.distance_km, pick.freq_mhz) else ""
    if pick.month_hours is None:
        return f"Start with {named}: beam {beam_deg(pick.bearing_deg)}°. We have no odds for it."
    if not useful:
        return f"No listed beacon should open for even an hour; the likeliest is {named}."
    hours = about_hours(pick.month_hours) + (" at most" if beacon.hops > 1 else " in all")
    return f"Start with {named}: beam {beam_deg(pick.bearing_deg)}°, open for {hours}."


def _site(gap: ListGap) -> str:
    return gap.fuller_list_url.removeprefix("https://").removeprefix("www.")
