"""The tables and lists of the Live page."""

from collections.abc import Iterable
from html import escape
from urllib.parse import urlencode

from geo_es.analysis.live.engine.results import Alert, CloudSummary, HeardStation
from geo_es.analysis.live.engine.wording import band_and_bearing
from geo_es.analysis.live.history import PastOpening
from geo_es.analysis.live.readings import reading_text
from geo_es.analysis.live.snapshot import Snapshot, age_s, ago
from geo_es.analysis.live.source_words import source_name
from geo_es.analysis.views.network import catalogue
from geo_es.drawing.exports.spreadsheet import csv_lines
from geo_es.drawing.tables.rows import Rows
from geo_es.model.bands import BANDS, band_label
from geo_es.radio.times import iso_utc
from geo_es.readers.values.reports import db_report
from geo_es.services.feeds.feed import UP, SourceStatus
from geo_es.wording import bearing_words, counted

_MOST_CALLS_NAMED = 6
_SPOT_HEADINGS = ("time_utc", "freq_mhz", "mode", "tx_call", "tx_locator", "rx_call", "rx_locator", "snr")


def minute_text(time_utc: str) -> str:
    return f"{time_utc[:10]} {time_utc[11:16]} UTC"


def alert_line(alert: Alert) -> str:
    return f"{minute_text(alert['time_utc'])}: {alert['text']}"


def band_text(freq_mhz: float) -> str:
    return next((band_label(band.name) for band in BANDS.values() if band.holds(freq_mhz)), f"{freq_mhz:g} MHz")


def path_query(station: HeardStation) -> dict[str, str]:
    """Return the Path page's parameters for the path over which a station was heard."""
    ends = {"a": station["heard_in"], "b": station["locator"], "call_b": station["callsign"]}
    labels = {"call_a": station.get("heard_by", ""), "report": db_report(str(station.get("snr_db")))}
    ends |= {name: text for name, text in labels.items() if text}
    return ends | {"freq": f"{station['freq_mhz']:.3f}", "time": station["last_heard_utc"]}


def heard_links_html(stations: Iterable[HeardStation]) -> str:
    """Each opens in a new tab, so that this one goes on watching."""
    links = []
    for station in stations:
        about = f"{station['locator'][:4]}, {band_text(station['freq_mhz'])}, {bearing_words(station['bearing_deg'])}"
        words = f"<b>{escape(station['callsign'])}</b> {escape(about)}{'' if station['is_own'] else ', nearby'}"
        links.append(f'<a href="./?{escape(urlencode(path_query(station)))}" target="_blank">{words}</a>')
    return f'<div class="heard-stations">{"".join(links)}</div>'


def past_opening_lines(opening: PastOpening) -> tuple[str, str]:
    """Return a title, and the details."""
    first, last, calls = iso_utc(opening.first_s), iso_utc(opening.last_s), opening.senders
    end = last[11:16] if last[:10] == first[:10] else f"{last[:10]} {last[11:16]}"
    bearings = ", ".join(dict.fromkeys(map(bearing_words, opening.bearings_deg)))
    named = ", ".join(calls[:_MOST_CALLS_NAMED]) + (" and others" if len(calls) > _MOST_CALLS_NAMED else "")
    ionosonde = f"{opening.ionosonde.name} ({opening.ionosonde.code})" if opening.ionosonde else "none"
    return (
        f"{band_label(opening.band)}, {first[:10]} {first[11:16]} to {end} UTC",
        f"From {opening.home}, at {bearings}. {counted(len(calls), 'station')}: {named}. Ionosonde: {ionosonde}.",
    )


def opening_file_name(opening: PastOpening) -> str:
    stamp = iso_utc(opening.first_s)[:16].replace(":", "")
    return f"opening-{opening.band}-{stamp}-{opening.home}.csv"


def opening_csv(opening: PastOpening) -> str:
    rows = (
        (iso_utc(s.time_s), s.freq_mhz, s.mode, s.sender, s.sender_locator, s.receiver, s.receiver_locator, s.snr_db)
        for s in opening.spots
    )
    return csv_lines([_SPOT_HEADINGS, *rows])


def cloud_rows(snapshot: Snapshot) -> Rows:
    return [
        {
            "Over": ", ".join(filter(None, (cloud["locator"][:4], cloud["name"]))),
            "Opens": _opens(cloud),
            "Least foEs, MHz": round(cloud["min_foes_mhz"], 1),
            "Senders": cloud["senders"],
            "Receivers": cloud["receivers"],
            "Last spot": ago(age_s(snapshot, cloud["last_utc"])),
            "Ionosonde": _ionosonde(snapshot, cloud["ionosonde"]),
        }
        for cloud in snapshot["clouds"]
        if not cloud["doubts"]
    ]


def watched_rows(snapshot: Snapshot) -> Rows:
    return [
        {
            "Beacon": beacon["callsign"],
            "MHz": beacon["freq_mhz"],
            "Bearing": bearing_words(beacon["bearing_deg"]),
            "Last heard": ago(age_s(snapshot, beacon["last_heard_utc"])) if beacon["last_heard_utc"] else "not yet",
        }
        for beacon in snapshot["watch_list"]
    ]


def source_rows(snapshot: Snapshot) -> Rows:
    return [
        {
            "Source": source_name(source["source"]),
            "State": _state_text(source),
            "Last spot": "none yet" if source["last_spot_age_s"] is None else ago(source["last_spot_age_s"]),
            "Spots": source["spots"],
            "Dropped": source["dropped"] or None,
            "Unreadable": source["unreadable"] or None,
        }
        for source in snapshot["sources"]
    ]


def _state_text(source: SourceStatus) -> str:
    return source["detail"] if source["state"] == UP else f"{source['state']}: {source['detail']}"


def _opens(cloud: CloudSummary) -> str:
    proven = [band_and_bearing(cloud["opening"])] if cloud["opening"] else []
    unproven = [f"perhaps {band_and_bearing(cloud['may_open'])}"] if cloud["may_open"] else []
    return ", ".join(proven + unproven) or "nothing known"


def _ionosonde(snapshot: Snapshot, code: str | None) -> str:
    if code is None:
        return "none"
    name, reading = catalogue().station(code).name, snapshot["readings"].get(code)
    return f"{name}: {reading_text(reading)}" if reading else name
