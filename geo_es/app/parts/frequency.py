"""Helps with the frequency box: a beacon's own frequency, and a band that was typed as a bare number."""

import streamlit as st

from geo_es.app.parts.link import Link
from geo_es.model.bands import band_label, band_name
from geo_es.places.station_names import station_key, stations_by_key
from geo_es.readers.values.typed import band_meant


def offer_band(link: Link) -> None:
    if band := band_meant(link["freq"]):
        label = f"Did you mean the {band_label(band.name)} band? Use {band.low_mhz:g} MHz"
        st.button(label, on_click=lambda: link.set(freq=f"{band.low_mhz:g}"), key="band-meant")


def take_beacon_frequency(link: Link, end: str, example_freq: str) -> None:
    """If an end is a listed beacon's call, use its frequency, by choice on 6 m. One that the user gave stays."""
    key, ours = station_key(link[end]), f"{link.key('freq')}-of-beacon"
    rows = [
        row for row in stations_by_key().get(key, []) if row["freq_mhz"] and key.startswith(station_key(row["code"]))
    ]
    if rows and link["freq"].strip() in ("", example_freq, st.session_state.get(ours)):
        row = max(rows, key=lambda row: (band_name(float(row["freq_mhz"])) == "6m", row["status"] == "operational"))
        st.session_state[ours] = row["freq_mhz"]
        link.set(freq=row["freq_mhz"])
