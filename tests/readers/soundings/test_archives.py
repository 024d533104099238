"""The files of NICT, BoM and SAO Explorer, and SAO's odd cases. All are made up."""

import gzip

import pytest

from geo_es import read_soundings
from tests.made_up import SOUNDINGS, file, sao
from tests.readers.soundings.test_formats import rows


def bom_day(characteristic, fields):
    return f"3763{characteristic}090102{''.join(fields)}\n"


def test_bom_s_hours_and_the_heights_from_their_own_file():
    foes = bom_day(30, [" 038 "] * 21 + ["    G", "    C", "D120 "])
    heights = bom_day(34, ["     "] * 23 + [" 105 "])
    soundings = read_soundings([file(gzip.compress(foes.encode())), file(heights)])
    found = soundings.to_dict()["soundings"]
    assert {row["ionosonde"] for row in found} == {"CB53N"}
    assert [(r["time_utc"][11:13], r["foes_mhz"], r["height_km"], r["qualifier"]) for r in found[-3:]] == [
        ("20", 3.8, None, None),
        ("21", None, None, None),  # G: below foE, so no Es
        ("23", 12.0, 105, "D"),
    ]
    assert len(soundings.skipped) == 1  # C: the equipment failed


def test_nict_in_its_own_encoding():
    (row,) = rows(("# 国分寺\n" + SOUNDINGS["nict_manual"]).encode("cp932"))
    assert (row["time_utc"], row["foes_mhz"]) == ("2009-01-02T23:03:00Z", 9.4)


def test_sao_explorer():
    text = (
        "yyyy.MM.dd (DDD) HH:mm:ss C-score   h`Es  foEs  foF2\n"
        "2009.01.02 (002) 23:03:00      80 92.000 9.400 5.200\n"
        "2009.01.02 (002) 23:08:00      80    ---   --- 5.250\n"
    )
    found = [(row["foes_mhz"], row["height_km"], row["es_seen"]) for row in rows(text, ionosonde="Camden")]
    assert found == [(9.4, 92, True), (None, None, False)]


def test_a_sounding_with_nothing_scaled_is_no_data():
    soundings = read_soundings(file(sao(foes=9999, height=9999, fof2=9999)))
    assert (len(soundings), len(soundings.skipped)) == (0, 1)


def test_an_index_line_padded_past_its_width():
    assert rows(sao().replace("\n", "   \n", 1))[0]["foes_mhz"] == 9.4


def test_a_file_with_no_code_is_placed_by_its_position():
    assert rows(sao(position=(51.6, 358.7)).replace("/CN53L", ""))[0]["ionosonde"] == "RL052"


def test_the_top_of_the_sweep_is_a_lower_bound_in_xml_too():
    sweep = '<SystemInfo><FrequencyStepping StartFrequency="1" StopFrequency="9.4"/></SystemInfo><CharacteristicList>'
    assert rows(SOUNDINGS["sao_xml"].replace("<CharacteristicList>", sweep))[0]["qualifier"] == "D"


@pytest.mark.parametrize("cell", ["062", "99.9"])
def test_a_foes_past_every_sweep_is_skipped(cell):
    (skip,) = read_soundings(file(f"station,time,foEs\nCN53L,2009-01-02 23:03,{cell}\n")).skipped
    assert "no ionosonde sweeps that high" in skip.reason


def test_a_corrected_column(command, tmp_path):
    (tmp_path / "readings.csv").write_text("station,time,foEs,checked\nCN53L,2009-01-02 23:03,9.4,8.1\n")
    result = command.json("soundings", tmp_path / "readings.csv", "--column", "foes=checked")
    assert result["soundings"][0]["foes_mhz"] == 8.1
