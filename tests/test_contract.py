"""The public names. Add to these lists freely; taking a name away breaks somebody's program or link.

Only what `geo_es.__all__` lists is public in Python. The modules imported here are a way in, and may move.
"""

import dataclasses
import inspect
import re
import shutil
from pathlib import Path

import pytest

import geo_es
from geo_es.analysis.cases.case import make_case
from geo_es.analysis.cases.stored import case_as_html
from geo_es.app import main as frame
from geo_es.cli.arguments import build_parser
from tests.made_up import LOGS, SOUNDINGS
from tests.made_up_cases import ARTICLE
from tests.services.giro_server import giro_server

# Arguments before the star may be given by position.
SIGNATURES = {
    "analyse_hop": "* distance_km elevation_deg height_km foes_mhz freq_mhz chord_km",
    "analyse_path": "a b * height_km foes_mhz ftes_mhz gyro_mhz freq_mhz hops chord_km time_utc soundings max_gap_min "
    "doubts call_a call_b report trace shown_soundings",
    "analyse_opening": "a b freq_mhz * home height_km beacons",
    "check_log": "files * home band height_km all_modes columns date_order soundings max_gap_min progress "
    "zone look_up beacons calls",
    "stream_log": "files * home band height_km all_modes columns date_order soundings max_gap_min progress "
    "zone look_up beacons calls",
    "check_pairs": "locators_a locators_b freq_mhz * height_km",
    "fetch_soundings": "ionosonde start end * progress",
    "find_place": "text *",
    "plan_beacons": "home * band height_km max_hops include_off watch_count beacons soundings time_utc "
    "month horizon_deg heard call now through progress",
    "read_beacons": "files * replace date_order",
    "read_cases": "files *",
    "read_soundings": "files * ionosonde date_order progress zone columns",
    "save_map": "result path *",
}
CLASSES = {
    "HopResult": "to_dict",
    "PathResult": "to_dict",
    "LogResult": "to_dict contacts columns select verdict notes",
    "OpeningResult": "to_dict",
    "PlanResult": "to_dict",
    "Soundings": "to_dict summary __add__ __len__",
    "Case": "path calls",
    "Place": "",
    "InputError": "",
}
MATCHING = "soundings fetch max-gap ionosonde date-order zone"
FLAGS = {
    "app": "port host no-browser",
    "hop": "distance elevation height foes freq chord json",
    "path": f"height foes ftes gyro freq hops chord time map json home all ionogram trace write-up {MATCHING}",
    "check": f"all home band height all-modes column skipped csv map json {MATCHING} no-lookup calls beacons "
    "replace-beacons",
    "soundings": "fetch from to ionosonde date-order csv json zone column",
    "plan": "band height hops include-off watch watch-csv chirp beacons replace-beacons soundings time ionosonde "
    "date-order csv map json month horizon all zone home heard call column keep-beacons forget-beacons now through "
    "fetch",
    "cases": "json csv",
    "opening": "freq home height beacons replace-beacons date-order map json",
    "live": "home band beacons replace-beacons date-order wsjtx interface follow pskreporter cluster call fetch notify "
    "journal journal-limit no-page no-browser port json calls cluster-command copy-journal",
    "replay": "home band beacons replace-beacons date-order column zone json calls",
    "services": "json",
}
URL_PARAMETERS = {
    "path": "a b height freq foes ftes gyro hops chord time doubts call_a call_b report trace",
    "log": "home height band all_modes",
    "cases": "",
    "plan": "home band height hops off watch time month horizon through",
    "opening": "a b freq home height",
    "live": "home example",
    "model": "foes",
}

RECEPTION = (
    "callsign freq_mhz time_utc ionosonde ionosonde_name ionogram_url doubts heard heard_at kind conclusion foes_mhz "
    "foes_bound required_foes_mhz"
)
POINT = "lat_deg lon_deg locator"
PLACE = f"{POINT} text name half_lat_deg half_lon_deg doubt"
HOP = (
    "distance_km height_km elevation_deg incidence_deg m_factor foes_mhz muf_mhz chordal_muf_mhz required_foes_mhz "
    "freq_mhz longest_hop_muf_mhz required_foes_by_band_mhz chord_km chordal_m_factor chordal_tilt_deg "
    "fewest_reflections mode margin_mhz notes loss_db needs_refraction"
)
FIGURES = (
    "distance_km bearing_deg hops elevation_deg required_foes_mhz lat_deg lon_deg "
    "ionosonde offset_km view share_in_view"
)
# For each command line, the keys found at each dotted place in its JSON.
JSON_KEYS = {
    "hop --distance 1000": {"": HOP, "required_foes_by_band_mhz": "10m 6m 4m fm 2m"},
    "path VK7RAE VK4CZ --freq 50 --time 2009-01-02T23:04 --soundings readings": {
        "": f"{HOP} a b time_utc bearing_deg back_bearing_deg hops hop_km midpoint reflections near_track verdict "
        "odds doubts findings call_a call_b report trace conclusion fetches ionogram",
        "odds": "share_by_month_hour share_at_time best_month best_hour_utc sentence",
        "a": PLACE,
        "midpoint": POINT,
        "reflections": f"{POINT} ionosondes best_witness sounding readings",
        "reflections.readings": "ionosonde name offset_km view time_utc gap_min foes_mhz foes_bound es_seen height_km",
        "reflections.ionosondes": "code name lat_deg lon_deg offset_km view_radius_km view share_in_view margin_km "
        "in_narrow_beam in_view_from_height_km running status ionogram_url last_data",
        "reflections.sounding": "ionosonde time_utc gap_min foes_mhz foes_bound height_km mode chance_plane "
        "chance_chordal chance_source doubts",
        "near_track": "code name closest_km along_km ray_height_km status",
    },
    "path VK7RAE VK4CZ --time 2009-01-02T23:04 --fetch --ionogram out.png": {
        "fetches": "ionosonde service state cause",
        "ionogram": "ionosonde time_utc",
    },
    "services": {"": "services", "services": "service asked_for host state cause"},
    "check log readings --soundings readings": {
        "": "verdict summary notes files contacts skipped fetches",
        "files": "file format records contacts merged columns unused_columns first_rows",
        "files.first_rows": "record time_utc call_a call_b place_a place_b freq_mhz propagation",
        "contacts": f"time_utc call_a call_b locator_a locator_b freq_mhz band {FIGURES} ionosonde_running too_short "
        "mode foes_mhz foes_bound height_km height_measured muf_mhz chordal_muf_mhz margin_mhz fewest_reflections "
        "gap_min hops_sounded ionogram_url place_a place_b file record doubts chance_plane chance_chordal "
        "chance_source loss_db needs_refraction heard report verdict conclusion hint nearby_ionosonde "
        "nearby_offset_km nearby_foes_mhz nearby_foes_bound nearby_gap_min",
        "skipped": "file record reason",
        "summary": "at_es_range too_short in_view possibly_in_view ionosonde_not_running modes ionosondes "
        "likely_es unknown_band likely_in_view expected_in_view doubts evidence worked heard",
        "summary.doubts": "edge_of_view spike near_plane tropo meteor tep looked_up other_mode f2 hf",
        "summary.evidence": "matched days plane plane_expected p_value",
        "summary.modes": "plane chordal unexplained no_es inconclusive no_data",
        "summary.ionosondes": "code name in_view possibly_in_view",
    },
    "cases case.html": {
        "": "cases skipped",
        "cases": "call_a call_b place_a place_b time_utc freq_mhz ionosonde foes_mhz foes_bound required_foes_mhz "
        "required_chordal_foes_mhz trace mode conclusion heard has_ionogram is_made_up notes kind fetch_state "
        "wants_readings hint",
    },
    "soundings readings": {
        "": "soundings skipped notes fetches",
        "soundings": "ionosonde time_utc foes_mhz height_km fbes_mhz qualifier es_seen",
    },
    "plan QG62lp": {
        "": "home band height_km verdict beacons watch_list ideal_sites skipped notes month horizon_deg season "
        "list_gap checkable_hours below_horizon local_ionosonde",
        "local_ionosonde": "ionosonde name status",
        "season": "band month state open_hours listen_hours_utc best_month returns_month lower_band lower_band_hours",
        "list_gap": "beacons_in_range is_certain fuller_list_url own_in_range",
        "beacons": f"callsign freq_mhz band locator place {FIGURES} ionosonde_name ionosonde_running "
        "ionosonde_status view_by_height_km status as_of age_years mode share_open loss_db open_share best_month "
        "best_hour_utc needs_refraction is_rough month_hours ionosonde_publishes",
        "watch_list": "callsign freq_mhz locator bearing_deg reason warning status as_of open_share best_month "
        "best_hour_utc open_hours witnessed_hours share_by_hour month_hours listen_hours_utc month_share_by_hour "
        "distance_km place",
        "ideal_sites": "ionosonde name running status bearing_deg nearest_km farthest_km locators outline_lon_lat_deg "
        "towns squares_with_towns",
    },
    "plan --home IO91wm --heard heard": {
        "unlisted": "callsign freq_mhz days_heard last_heard_utc locator",
        "receptions": RECEPTION,
        "not_heard": RECEPTION,
        "kinds": "callsign freq_mhz heard_too_weak heard_enough not_heard_enough not_heard_too_weak unjudged",
    },
    "plan --through Canberra": {
        "through": "ionosonde name status",
        "pairs": "callsign freq_mhz locator status locators towns distance_km bearing_deg required_foes_mhz "
        "season_hours best_month outline_lon_lat_deg",
    },
    "plan IO91wm --now --time 2024-06-15T14:04": {
        "now": "time_utc open closed ionosondes",
        "now.open": "callsign freq_mhz locator state ionosonde ionosonde_name view offset_km foes_mhz age_min",
        "now.ionosondes": "ionosonde name lat_deg lon_deg state foes_mhz foes_bound age_min",
        "fetches": "ionosonde service state cause",
    },
    "opening IO91sv JN05 --freq 144.3 --home JO02pb": {
        "": "a b home freq_mhz height_km distance_km cloud min_foes_mhz min_foes_range_mhz longest_hop_muf_mhz rings "
        "from_home verdict notes",
        "cloud": POINT,
        "rings": "band freq_mhz inner_km outer_km",
        "from_home": "bearing_deg distance_km elevation_deg muf_mhz target_locator cloud_distance_km reason target "
        "open_bands beacons try_band try_band_proven try_beacons target_towns reported_station",
        "from_home.reported_station": "name locator bearing_deg distance_km",
        "from_home.beacons": "callsign freq_mhz locator from_target_km below_muf status as_of",
    },
    "replay opening --home IO91wm": {
        "": "home verdict spots alerts clouds notes skipped",
        "alerts": "time_utc kind band bearing_deg distance_km cloud target target_locator target_name beacons "
        "min_foes_mhz ionosonde spots senders receivers text chance doubts regions",
        "alerts.cloud": POINT,
        "clouds": f"{POINT} name first_utc last_utc min_foes_mhz ionosonde spots senders receivers opening "
        "may_open doubts",
    },
}


def test_the_api():
    assert set(geo_es.__all__) == SIGNATURES.keys() | CLASSES.keys()
    for name, expected in SIGNATURES.items():
        parameters = inspect.signature(getattr(geo_es, name)).parameters
        positional = [key for key, p in parameters.items() if p.kind == p.POSITIONAL_OR_KEYWORD]
        assert positional == expected.partition("*")[0].split()
        assert parameters.keys() == set(expected.split()) - {"*"}
    for name, members in CLASSES.items():
        assert set(dir(getattr(geo_es, name))) >= set(members.split())


@pytest.mark.parametrize("name", sorted(set(geo_es.__all__) - {"InputError"}))
def test_help_gives_every_argument_s_meaning_and_unit(name):
    public = getattr(geo_es, name)
    explained = inspect.getmro(public) if dataclasses.is_dataclass(public) else [public]
    meanings = dict(re.findall(r"^    (\w+): (.+)", "\n".join(map(inspect.getdoc, explained)), re.M))
    assert meanings.keys() >= inspect.signature(public).parameters.keys()
    for argument, meaning in meanings.items():
        unit = {"km": "km", "mhz": "MHz", "deg": "degrees", "min": "minutes"}.get(argument.rpartition("_")[2], "")
        assert unit in meaning, argument


def test_editors_see_every_name():
    package = Path(geo_es.__file__)
    imported = re.findall(r"^    from geo_es\S* import (.+)", package.read_text(), re.M)
    assert set(", ".join(imported).split(", ")) == set(geo_es.__all__)
    assert package.with_name("py.typed").exists()


def test_the_flags():
    commands = build_parser()._subparsers._group_actions[0].choices
    found = {name: set(command._option_string_actions) - {"-h", "--help"} for name, command in commands.items()}
    assert found == {name: {f"--{flag}" for flag in flags.split()} for name, flags in FLAGS.items()}


@pytest.mark.parametrize("page", URL_PARAMETERS)
def test_the_url_parameters(page):
    assert getattr(frame, page).PARAMETERS.keys() == set(URL_PARAMETERS[page].split())


@pytest.mark.parametrize("words", JSON_KEYS)
def test_the_json_keys(words, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "log").write_text(LOGS["edi"])
    heard = "2026-06-15,ER1SIX,50.02,559\n2026-06-16,ER1SIX,50.02,nil\n2026-06-15,Q1AA/B,50.43,559\n"
    (tmp_path / "heard").write_text(f"date,call,MHz,RST\n{heard}")
    (tmp_path / "readings").write_text(SOUNDINGS["table"])
    (tmp_path / "case.html").write_text(case_as_html(make_case(**ARTICLE)))
    shutil.copy(Path(geo_es.__file__).parent / "examples/made_up_opening.csv", "opening")
    monkeypatch.setattr("geo_es.services.giro.pace.WAIT_S", 0)
    with giro_server() as server:
        monkeypatch.setenv("GEO_ES_GIRO_URL", server.url)
        result = command.json(*words.split())
    for place, keys in JSON_KEYS[words].items():
        found = result
        for step in filter(None, place.split(".")):
            found = found[step][0] if isinstance(found[step], list) else found[step]
        assert found.keys() == set(keys.split())
