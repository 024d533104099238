import gzip

import numpy as np
import pytest

from geo_es import InputError, analyse_path, check_log, stream_log
from geo_es.analysis.log.muf_map import estimate_mufs
from geo_es.analysis.log.result import short_verdict
from geo_es.earth.locator import locator_at
from tests.made_up import LOGS, adif, file, zipped


def test_a_contact_gets_the_same_numbers_from_check_as_from_path():
    random = np.random.default_rng(1)
    ends = [
        [locator_at(*random.uniform((30, -15), (62, 35)), random.choice([4, 6, 8])) for _ in "ab"] for _ in range(150)
    ]
    text = "".join(adif(my_gridsquare=a, gridsquare=b, qso_date=f"{random.integers(1995, 2026)}0615") for a, b in ends)
    contacts = list(check_log(file(text), height_km=105).contacts())
    assert len(contacts) == 150
    assert {contact["view"] for contact in contacts} == {"in", "possible", "out"}
    for contact in contacts:
        path = analyse_path(
            contact["place_a"], contact["place_b"], height_km=105, freq_mhz=50.057, time_utc=contact["time_utc"]
        )
        for name in ("distance_km", "bearing_deg", "hops", "elevation_deg", "required_foes_mhz"):
            assert contact[name] == pytest.approx(getattr(path, name), abs=1e-6)
        (point,) = [
            point
            for point in path.reflections
            if point.lon_deg == pytest.approx(contact["lon_deg"]) and point.lat_deg == pytest.approx(contact["lat_deg"])
        ]
        (witness,) = [witness for witness in point.ionosondes if witness.code == contact["ionosonde"]]
        assert (contact["view"], contact["ionosonde_running"]) == (witness.view, witness.running)
        assert contact["offset_km"] == pytest.approx(witness.offset_km, abs=1e-6)
        assert contact["share_in_view"] == pytest.approx(witness.share_in_view, abs=0.003)


def test_every_record_is_a_contact_or_has_a_place_and_a_reason():
    faults = [
        ({"freq": "14.074"}, "outside the band, 25 to 300 MHz"),
        ({"prop_mode": "eme"}, "mode: EME"),
        ({"prop_mode": "TR"}, "mode: tropo"),
        ({"sat_name": "X-1"}, "mode: satellite"),
        ({"gridsquare": "RR73", "call": "Q9NEW"}, "sign-off"),
        ({"gridsquare": "QE"}, "not 2"),
        ({"gridsquare": None, "call": "Q9NEW"}, "other station's locator"),
        ({"my_gridsquare": None}, "owner's locator"),
        ({"qso_date": "20090231"}, "not a date"),
        ({"time_on": "2599"}, "not a time"),
        ({"gridsquare": "JJ00", "my_gridsquare": "AI09", "call": "Q9NEW"}, "antipodal"),
    ]
    log = check_log(file("".join(adif(**fields) + adif(prop_mode="ES") for fields, _ in faults), "log.adi"))
    assert [contact["record"] for contact in log.contacts()] == list(range(2, 23, 2))
    for number, (skip, (_, reason)) in enumerate(zip(log.skipped, faults, strict=True)):
        assert (skip.file, skip.record) == ("log.adi", 2 * number + 1)
        assert reason in skip.reason
    assert "Give your home" in log.notes[0]


def test_an_empty_result_leads_with_its_cause():
    verdict = check_log(file(adif(prop_mode="EME") * 2 + adif(freq="7"))).verdict
    assert verdict == "No contacts. 2 of the 3 skipped records had this reason: names another propagation mode: EME."


def test_home_only_fills_gaps():
    log = check_log(file(adif() + adif(my_gridsquare=None)), home="Canberra")
    assert [contact["locator_a"] for contact in log.contacts()] == ["QG62lp", "QF44mq"]


@pytest.mark.parametrize(
    ("year", "code", "running"), [(2008, "AN438", True), (2022, "IC437", True), (1990, "AN438", None)]
)
def test_the_ionosonde_that_was_running_then_is_preferred(year, code, running):
    (contact,) = check_log(file(adif(my_gridsquare="PM37lj", gridsquare="PM37lj", qso_date=f"{year}0601"))).contacts()
    assert (contact["ionosonde"], contact["view"], contact["ionosonde_running"]) == (code, "in", running)


def test_short_paths_are_marked_and_kept_out_of_the_headline():
    log = check_log(file(adif() + adif(gridsquare="QG63") + adif(call="Q7B", gridsquare="QE38", my_gridsquare="QG62")))
    assert [contact["too_short"] for contact in log.contacts()] == [False, True, False]
    assert log.verdict == "1 contact in view, and 1 probably in view. 2 of 3 contacts are probably Es; 1 is too short."
    assert log.breakdown == (
        "2 contacts probably Es: 1 in view, 1 probably in view, 0 probably not in view, 0 not in view. "
        "In view, or probably: 2 at Camden."
    )


def test_a_bad_file_costs_only_itself():
    cut = gzip.compress("".join(adif(call=f"Q{n}") for n in range(20_000)).encode())[:-2000]
    log = check_log(
        [file(zipped({"a.adi": LOGS["adi"], "readme": "Dear reader"}), "z"), file(b"", "empty"), file(cut, "cut")]
    )
    assert [(skip.file, skip.record) for skip in log.skipped] == [("z/readme", 0), ("empty", 0), ("cut", 0)]
    assert "cut short" in list(log.skipped)[2].reason
    assert len(log) > 15_000
    with pytest.raises(InputError, match="empty: the file is empty"):
        check_log(file(b"", "empty"))


def test_results_come_before_the_file_has_been_read():
    source, read_bytes = file(adif() * 200_000), []
    counted = type(source)("log", lambda: (read_bytes.append(len(chunk)) or chunk for chunk in source.read()))
    batches = stream_log(counted)
    assert len(next(batches))
    batches.close()  # waits for the batch that is being read ahead
    assert sum(read_bytes) < source.size_bytes / 4
    assert sum(map(len, stream_log(file(adif() * 50_000)))) == 50_000


def test_the_muf_map_leaves_out_what_would_mislead():
    report = {"my_gridsquare": "IO91sv", "gridsquare": "JN05", "freq": "53", "time_on": "1200"}
    others = [{"freq": "50.1"}, {"gridsquare": "IO92"}, {"gridsquare": "FN42"}, {"time_on": None}, {"time_on": "1500"}]
    others.append({"freq": "144.3"})  # doubted as tropo
    estimates = estimate_mufs(
        check_log(file("".join(adif(**report | other) for other in [{}, *others])), height_km=110).table, 110
    )
    noon, three = estimates.steps_s()
    assert (len(estimates), three - noon) == (3, 3 * 3600)
    assert estimates.up_to(noon).square.tolist() == ["JN08"]
    assert estimates.up_to(noon).muf_mhz == pytest.approx([249.4 * 53 / 144.3], abs=0.05)
    assert len(estimates.up_to(noon + 3600)) == 0


def test_the_next_step_never_asks_for_readings_that_nobody_publishes():
    # This path's midpoint is at Urumqi, whose readings are in no archive that we know.
    log = check_log(file('from,to,freq,time\n"43.75,80","43.3,95.2",50.3,2022-05-22 09:54\n'))
    assert short_verdict(log).words == "1 contact in view"
    assert "beacon plan" in short_verdict(log).next_step


def test_with_no_contacts_the_reason_that_the_user_can_mend_comes_first():
    log = check_log(file(adif(freq="14.074") * 3 + adif(my_gridsquare=None)))
    assert "1 of the 4 skipped records had this reason: the owner's locator is missing" in log.verdict
