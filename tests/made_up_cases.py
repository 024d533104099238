"""Cases for the tests. Their readings and pictures are made up."""

import json
import math
from dataclasses import replace

from geo_es.analysis.cases.case import KeptIonogram, make_case
from geo_es.analysis.cases.stored import case_to_json
from geo_es.analysis.soundings.series import GIRO_CREDIT, Sounding, Soundings
from geo_es.analysis.views.network import catalogue
from geo_es.model.ionogram import Axis, Calibration
from geo_es.readers.ionograms.marks import Clicks
from geo_es.records.skips import SkipList
from tests.services.made_up_ionogram import HEIGHT_KM, ionogram_png, pixel_of

ARTICLE = {"a": "VK7RAE", "b": "VK4CZ", "freq_mhz": 50.057, "time_utc": "2009-01-02T23:04"}
CONTACT = {"a": "FN42", "b": "FM02", "freq_mhz": "50.313", "time_utc": "2024-06-15 14:04"}
CONTACT |= {"call_a": "Q1XXX", "call_b": "Q4XXX", "report": "-12"}
CONTACT_S = 1_718_460_240


def month_at_wallops():
    """A sounding every 15 minutes, with a foEs that swings between 3 and 11 MHz."""
    station = catalogue().station("WP937")
    steps = range(-15 * 96, 15 * 96)
    rows = [(CONTACT_S - 240 + 900 * step, round(7 + 4 * math.cos(step / 7), 1), 105.0, math.nan, "") for step in steps]
    return Soundings([Sounding(station, *row) for row in rows], SkipList(), [GIRO_CREDIT])


def marked_picture():
    across = Axis.through([(pixel_of(mhz, 50)[0], mhz) for mhz in (2, 14)], False)
    up = Axis.through([(pixel_of(1, km)[1], km) for km in (100, 500)], False)
    axes, clicks = Calibration(across, up, pixel_of(16, 300)[0]), Clicks(tuple(pixel_of(9, HEIGHT_KM)))
    return KeptIonogram(ionogram_png("Made up"), "WP937", "2024-06-15T14:00:00Z", "A made-up picture.", axes, clicks)


def whole_case(notes="A made-up contact."):
    case = make_case(**CONTACT, soundings=month_at_wallops(), trace="flat")
    return replace(case, ionogram=marked_picture(), notes=notes)


def varied_cases(count):
    """Each is of its own report, and has a picture."""
    whole, soundings = whole_case(), month_at_wallops()
    for number in range(count):
        hours, minutes = divmod(37 * number % 1440, 60)
        inputs = {"time_utc": f"2024-06-{10 + number % 11} {hours:02}:{minutes:02}", "call_b": f"Q{number}XXX"}
        inputs |= {"b": ("FM02", "FM03", "FM13")[number % 3], "trace": ("flat", "spread", None, None)[number % 4]}
        case = make_case(**CONTACT | inputs, soundings=soundings)
        yield replace(case, ionogram=whole.ionogram, notes=f"Made up, number {number}.")


def casebook_text(cases):
    lines = ",\n".join(json.dumps(case_to_json(case)) for case in cases)
    return f'{{"format": "geo-es casebook", "version": 1, "cases": [\n{lines}\n]}}\n'
