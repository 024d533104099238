"""A plan's verdict, in plain words."""

from datetime import UTC, datetime, timedelta, tzinfo

from geo_es.analysis.plan import season
from geo_es.analysis.plan.beacons.odds import Spans
from geo_es.analysis.plan.list_gap import ListGap
from geo_es.analysis.plan.now_wording import now_verdict
from geo_es.analysis.plan.pairs import Pair, Through
from geo_es.analysis.plan.result import PlanResult
from geo_es.analysis.plan.tuning import beam_deg, dial_mhz
from geo_es.analysis.plan.watch_list import LEAST_USEFUL_HOURS, first_pick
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
_ADD_A_LIST = Note("add it as your own beacon list.", "--beacons FILE --keep-beacons")


def plan_verdict(plan: PlanResult, zone: tzinfo | None = UTC) -> Verdict:
    """Answer what was asked. Hours are given in `zone` too; None is this computer's."""
    if plan.through:
        return _through_verdict(plan, plan.through, plan.pairs or [])
    return now_verdict(plan, plan.now) if plan.now else month_verdict(plan, zone)


def month_verdict(plan: PlanResult, zone: tzinfo | None) -> Verdict:
    """Say what the month is worth, and what to do. The tick is only for a plan that can be checked."""
    template, tone = _STATES[plan.season.state]
    words = template.format(band=band_label(plan.season.band), month=month_name(plan.season.month))
    worth, gap, band = _worth(plan, zone), plan.list_gap, band_label(plan.band)
    if plan.below_horizon and not plan.beacons:
        headline = f"No listed beacon arrives above your horizon of {plan.horizon_deg:g}°"
        sentence = f"It hides {counted(plan.below_horizon, 'beacon')} within Es range, since Es signals arrive low."
        return Verdict(headline, Tone.NO, f"{sentence} {words}.", Note("Give a lower horizon.", "--horizon"))
    links: tuple[tuple[str, str], ...] = ()
    get_a_list = thin = ""
    if gap:
        links = (("A fuller list", gap.fuller_list_url),)
        has = f"only {counted(gap.beacons_in_range, 'beacon')}" if gap.beacons_in_range else "none"
        get_a_list = join_notes(f"Save a fuller list from {_site(gap)} or your national society, and", _ADD_A_LIST)
        if gap.needs_a_list:
            headline = (
                f"Our list lacks most {band} beacons" if gap.is_certain else f"Our list has no {band} beacons here"
            )
            sentence = (
                f"It has {has} within Es range{'' if gap.is_certain else ', but there may be some'}. {words}. {worth}"
            )
            return Verdict(headline, Tone.UNLIKELY, sentence, join_notes(get_a_list, _see_pairs(plan)), links)
        whose = "Your list and ours have" if gap.own_in_range else "Our list has"
        thin = f"{whose} {has} within Es range, and there may be more."
    if plan.checkable_hours >= LEAST_USEFUL_HOURS:
        words += "; our list is thin here" if gap else ""
        hours = _at_most(plan) + about_hours(plan.checkable_hours)
        checkable = f"A whole season should give {hours} that an ionosonde can check."
    else:
        lack, checkable = _why_unchecked(plan)
        words, tone = f"{words}; {lack}", Tone.UNLIKELY if tone in (Tone.YES, Tone.LIKELY) else tone
    next_step = join_notes(_next_step(plan), _see_pairs(plan) or get_a_list)
    return Verdict(words, tone, " ".join(filter(None, (worth, checkable, thin))), next_step, links)


def _at_most(plan: PlanResult) -> str:
    return "at most " if any(beacon.hops > 1 and beacon.is_likely_checkable for beacon in plan.beacons) else ""


def _why_unchecked(plan: PlanResult) -> tuple[str, str]:
    """Return a headline's words and a sentence, for a plan with under an hour a season that can be checked."""
    horizon = f" above your horizon of {plan.horizon_deg:g}°" if plan.below_horizon else ""
    if any(beacon.is_likely_checkable for beacon in plan.beacons):
        return "little can be checked from here", f"The beacons{horizon} that an ionosonde can check seldom open."
    if any(beacon.is_checkable for beacon in plan.beacons):
        finer = " A 6-character locator would say more surely." if plan.home.half_lat_deg > 0.1 else ""
        return (
            "probably nothing can be checked from here",
            f"No beacon{horizon} is likely to reflect in view of an ionosonde.{finer}",
        )
    return "nothing can be checked from here", horizon and f"No beacon{horizon} reflects in an ionosonde's view."


def _see_pairs(plan: PlanResult) -> str:
    local = plan.local_ionosonde
    if local is None:
        return ""
    text = f"{local.name} can check paths to a friend or a remote receiver."
    return Note(text, f"--through {local.ionosonde}")


def _through_verdict(plan: PlanResult, through: Through, pairs: list[Pair]) -> Verdict:
    on_band = f" on {band_label(plan.band)}" if plan.band in BANDS else ""
    if not pairs:
        horizon = f", above a horizon of {plan.horizon_deg:g}°" if plan.horizon_deg else ""
        sentence = f"None has a one-hop path to a town that reflects in its view{horizon}."
        next_step = join_notes("Try another band or ionosonde, or find a fuller list and", _ADD_A_LIST)
        return Verdict(f"{through.name} can check no listed beacon{on_band}", Tone.NO, sentence, next_step)
    best, beacons = pairs[0], counted(len(pairs), "beacon") + on_band
    sentence = f"The path from {best.callsign} to {best.locators[0]} reflects in its view"
    if best.season_hours is not None and best.best_month:
        hours, month = about_hours(best.season_hours), month_name(best.best_month)
        sentence += f", and should be open for {hours} in a season, most in {month}"
    else:
        sentence += f". It needs a foEs of {best.required_foes_mhz:.1f} MHz, and we have no odds for that"
    if through.status:
        words = f"{through.name} would see {beacons}, but do not count on it"
        return Verdict(words, Tone.UNLIKELY, f"Its status: {through.status}. {sentence}.", "Choose another ionosonde.")
    tone = Tone.YES if (best.season_hours or 0) >= LEAST_USEFUL_HOURS else Tone.UNLIKELY
    listen = (
        f"Listen on {dial_mhz(best.freq_mhz)} MHz near {best.towns[0]}, or find a friend or a remote receiver there."
    )
    return Verdict(f"{through.name} can check {beacons}", tone, f"{sentence}.", listen)


def verdict_text(plan: PlanResult) -> str:
    verdict = plan_verdict(plan)
    return " ".join(filter(None, (str(verdict), verdict.next_step, "" if plan.through else in_range_words(plan))))


def in_range_words(plan: PlanResult) -> str:
    count, likely = len(plan.beacons), sum(beacon.is_likely_checkable for beacon in plan.beacons)
    sites = [site for site in plan.ideal_sites if not site.status]
    text = f"{counted(count, 'listed beacon')} {'is' if count == 1 else 'are'} within Es range" if count else ""
    if likely:
        return f"{text}; {likely} of them can be checked against an ionosonde."
    probably = "probably " if any(beacon.is_checkable for beacon in plan.beacons) else ""
    text = f"{text}, and {probably}none can be checked against an ionosonde. " if count else ""
    if sites:
        return f"{text}A path to {sites[0].towns[0]} ({sites[0].locators[0]}) could be checked at {sites[0].name}."
    return f"{text}No ionosonde that publishes can check one hop from here to a town."


def heard_words(plan: PlanResult) -> str:
    heard = sum(bool(beacon.days_heard) for beacon in plan.beacons)
    days = len({reception.time_utc[:10] for reception in plan.receptions or ()})
    if not heard:
        return "The files have no reception of a beacon in this plan."
    checkable = len({(each.callsign, each.time_utc[:10]) for each in plan.receptions or () if each.ionosonde})
    can_be_checked = f" {counted(checkable, 'reception')} can be checked against an ionosonde." if checkable else ""
    return f"{counted(heard, 'beacon')} of this plan heard, on {counted(days, 'day')}.{can_be_checked}"


def shared_frequency_words(plan: PlanResult) -> str:
    sharing = [pick.callsign for pick in plan.watch_list if pick.warning]
    return f"These share a frequency with another on the list: {', '.join(sharing)}." if sharing else ""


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


def listen_words(spans: Spans) -> str:
    return clock_spans(spans) + ("" if spans == ((0, 24),) else " UTC")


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
        text += f" Listen at {listen_words(now.listen_hours_utc)}{'' if is_all_day else own_time}."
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
    pick = first_pick(plan.watch_list)
    if pick is None:
        return join_notes(
            Note("No listed beacon is in reach. Try two hops", "--hops 2"), "or find another list and", _ADD_A_LIST
        )
    beacon = plan.beacon_of(pick)
    through = f", through {beacon.ionosonde_name}" if beacon.is_likely_checkable else ""
    named = f"{pick.callsign} on {dial_mhz(pick.freq_mhz)} MHz{through}"
    named += " (near enough for tropo too)" if is_in_tropo_reach(pick.distance_km, pick.freq_mhz) else ""
    if pick.month_hours is None:
        return f"Start with {named}: beam {beam_deg(pick.bearing_deg)}°. We have no odds for it."
    if pick.month_hours < LEAST_USEFUL_HOURS:
        return f"No listed beacon should open for even an hour; the likeliest is {named}."
    hours = about_hours(pick.month_hours) + (" at most" if beacon.hops > 1 else " in all")
    return f"Start with {named}: beam {beam_deg(pick.bearing_deg)}°, open for {hours}."


def _site(gap: ListGap) -> str:
    return gap.fuller_list_url.removeprefix("https://").removeprefix("www.")
