"""The visitor's own beacon list, shared by the Log page and the planning pages."""

import streamlit as st

from geo_es.analysis.beacon_list import BeaconList, read_beacons
from geo_es.app.parts.show import show_error, show_notes
from geo_es.app.parts.uploads import date_order_input, file_input, remembered
from geo_es.errors import InputError

_MOST_REASONS = 10


def beacons_input() -> BeaconList | None:
    with st.expander("Your own beacon list"):
        return beacon_files_input()


def beacon_files_input() -> BeaconList | None:
    files = file_input(
        "beacons",
        "Beacon files",
        "A table or fixed-width list of callsign, frequency and locator, or a BeaconSpot, IARU Region 1 or MSHV list.",
    )
    if not files:
        return None
    replace = st.toggle("Use only my list", key="beacons-replace", persist_state="session")
    order = date_order_input("beacons")
    try:
        beacons = remembered(
            "beacons", (files, replace, order), lambda: read_beacons(files, replace=replace, date_order=order)
        )
    except InputError as fault:
        show_error(fault)
        return None
    show_notes(beacons.skipped.summary(_MOST_REASONS))
    return beacons
