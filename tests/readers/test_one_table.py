"""One made-up table means the same as a log, as a beacon list and as soundings."""

import random
from datetime import UTC, datetime, timedelta

import maidenhead
import pytest

from geo_es import check_log, read_beacons, read_soundings
from tests.made_up import file, workbook

FREQUENCY_UNITS = {"": 1, " (MHz)": 1, " [kHz]": 1000, ", kHz": 1000, " (0.1 MHz)": 10, " x10": 10, " (100 Hz)": 10_000}
ZONES_H = {"": 0, " (UTC)": 0, " (JST)": 9, " (UTC-5)": -5}


def angle_cells(style, name, sides, angle_deg):
    """Return the headings and the cells of one angle, in one of the ways that tables have it."""
    side, size = sides[angle_deg < 0], abs(angle_deg)
    degrees, minutes = divmod(round(size * 60), 60)
    return (
        [
            ([name], [f"{angle_deg:.5f}"]),
            ([f"{name} ({side})"], [f"{size:.5f}"]),
            ([f"{name} (°{side})"], [f"{angle_deg:.5f}"]),
            ([f"{name} {side}"], [f"{degrees}-{minutes:02}-00"]),
            ([name, "/".join(sides)], [f"{size:.5f}", side]),
            ([f"{name}_deg", f"{name}_min", "".join(sides)], [str(degrees), str(minutes), side]),
        ]
    )[style]


def as_web_page(rows):
    table = "".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in rows)
    return f"<html><body><h1>A made-up list</h1><table>{table}</table></body></html>"


SAVED_AS = [
    lambda rows: "\n".join(map(";".join, rows)),
    lambda rows: "\n".join(map("\t".join, rows)),
    as_web_page,
    workbook,
]


@pytest.mark.parametrize("seed", range(60))
def test_a_heading_s_unit_hemisphere_and_zone_mean_the_same_in_all_three(seed):
    chance = random.Random(seed)
    # In whole minutes, and off the edges of the subsquares.
    lat_deg = chance.choice([-1, 1]) * (chance.randint(10, 60) + chance.choice([1, 14, 31]) / 60)
    lon_deg = chance.choice([-1, 1]) * (chance.randint(10, 170) + chance.choice([2, 13, 47]) / 60)
    (unit, per_mhz), (zone, ahead_h) = (chance.choice(list(each.items())) for each in (FREQUENCY_UNITS, ZONES_H))
    utc = datetime(2024, 6, 15, chance.randint(0, 23), 30, tzinfo=UTC)
    style = chance.randrange(6)
    columns = [
        (["Call"], ["Q7AAA"]),
        ([f"Freq{unit}"], [f"{50.1 * per_mhz:g}"]),
        ([f"foEs{unit}"], [f"{9.4 * per_mhz:g}"]),
        ([f"Date{zone}"], [f"{utc + timedelta(hours=ahead_h):%Y-%m-%d %H:%M}"]),
        angle_cells(style, "Lat", "NS", lat_deg),
        angle_cells(style, "Lon", "EW", lon_deg),
    ]
    chance.shuffle(columns)
    content = chance.choice(SAVED_AS)([[text for column in columns for text in column[row]] for row in (0, 1)])
    locator = maidenhead.to_maiden(lat_deg, lon_deg)

    (contact,) = check_log(file(content), home="IO91wm").contacts()
    assert (contact["locator_b"], contact["time_utc"]) == (locator, f"{utc:%Y-%m-%dT%H:%M:%SZ}")
    (beacon,) = read_beacons(file(content)).own
    assert (beacon.locator, beacon.as_of) == (locator, f"{utc:%Y-%m-%d}")
    assert contact["freq_mhz"] == pytest.approx(50.1) == beacon.freq_mhz
    (sounding,) = read_soundings(file(content)).to_dict()["soundings"]
    assert (sounding["ionosonde"], sounding["time_utc"]) == (locator.upper(), contact["time_utc"])
    assert sounding["foes_mhz"] == pytest.approx(9.4)


def contacts(text, *names):
    return [tuple(contact[name] for name in names) for contact in check_log(file(text), home="IO91wm").contacts()]


@pytest.mark.parametrize(
    "text",
    [
        "2024-06-14 11:05 CEST Q7AAA IM76 50.313",
        "2024-06-14,18:05,JST,Q7AAA,IM76,50.313",
        "14 Jun 2024 0905 Q7AAA IM76 50.313",
        "June 14, 2024 09:05 Q7AAA IM76 50.313",
        "Datum;Tijd;Roepnaam;Vak;Band\n14.06.2024;9.05;Q7AAA;IM76;6m",
        "Data;Godzina;Znak;Lokator;Pasmo\n14.06.2024;09.05;Q7AAA;IM76;6m",
        "Data;Ora;Nominativo;Locatore;Banda\n14.06.2024;905;Q7AAA;IM76;6m",
        "Time,DX,MHz\n2024-06-14 09:05,Q7AAA [IM76],50.313",
        "<html><body><pre>2024-06-14 09:05 Q7AAA IM76 50.313</pre></body></html>",
    ],
)
def test_ways_to_write_a_time_and_a_call(text):
    assert contacts(text, "time_utc", "call_b", "locator_b") == [("2024-06-14T09:05:00Z", "Q7AAA", "IM76")]


@pytest.mark.parametrize("pattern", ["%H:%M %d %b", "%H%Mz %d %b", "%b %d %H:%M", "%d-%b %H:%M"])
@pytest.mark.parametrize("days_ago", [2, 300])
def test_a_date_with_no_year_is_the_latest_and_a_note_says_so(pattern, days_ago):
    then = datetime.now(UTC).replace(hour=20, minute=15) - timedelta(days_ago)
    log = check_log(file(f"Time\tCall\tGrid\n{then:{pattern}}\tQ7AAA\tIM76\n"), home="IO91wm")
    assert log.columns()["time_utc"].tolist() == [f"{then:%Y-%m-%dT%H:%M}:00Z"]
    assert any("no year" in note for note in log.notes)


def test_ends_may_be_numbered_from_0_and_a_locator_may_come_before_its_call():
    numbered = "call0,grid0,call1,grid1\nQ1AAA,JO62,Q7AAA,KM18"
    assert contacts(numbered, "call_a", "locator_a", "locator_b") == [("Q1AAA", "JO62", "KM18")]
    pairs = contacts("KM18,Q7AAA,JO62,Q1AAA\nKM18,Q7AAA,JO54,Q1BBB", "call_a", "locator_a", "call_b", "locator_b")
    assert pairs == [("Q7AAA", "KM18", "Q1AAA", "JO62"), ("Q7AAA", "KM18", "Q1BBB", "JO54")]


def test_a_town_places_a_station_that_nothing_else_does():
    text = 'date,MHz,station,QTH\n2024-06-15,98.0,Made-up FM,"Malaga, Spain"\n2024-06-15,50.02,ER1SIX,Paris'
    (malaga, doubts), beacon = contacts(text, "locator_b", "doubts")
    assert (malaga[:4], doubts, beacon[0]) == (maidenhead.to_maiden(36.72, -4.42, 2), ["looked_up"], "KN47jg")


def test_prose_asks_for_no_home():
    assert not any("--home" in note for note in check_log(file("Locator list for later\nbuy more of it\n")).notes)


def beacons(text):
    return [
        (beacon.callsign, beacon.freq_mhz, beacon.locator[:4], beacon.status) for beacon in read_beacons(file(text)).own
    ]


def test_a_beacon_list_may_have_a_column_for_each_band():
    text = "Call,Grid,28 MHz,50 MHz\nQ7AAA,JM78,28.271,50.471\nQ7BBB,IM76,-,50.050"
    assert [row[:2] for row in beacons(text)] == [("Q7AAA", 28.271), ("Q7AAA", 50.471), ("Q7BBB", 50.05)]


def test_an_antenna_is_no_locator():
    assert [row[2] for row in beacons("28.21 Q3AAA 5W AR10 FM19\n28.22 Q5BBB Dallas, TX 5W AR10")] == ["FM19", "EM12"]


def test_a_status_is_understood_or_told_of():
    text = "QRG;Call;Locator;Status\n50,083;Q7AAA;JM78;hors service\n50,058;Q7BBB;IM76;wyłączony"
    assert [row[3] for row in beacons(text)] == ["off", "unknown"]
    assert any("'wyłączony' was not understood" in note for note in read_beacons(file(text)).notes)
