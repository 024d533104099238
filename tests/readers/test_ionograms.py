import math
import random
import struct
import zlib
from contextlib import suppress

import pytest
from PIL import Image

from geo_es import read_soundings
from geo_es.errors import InputError
from geo_es.readers.decoding.source import Source
from geo_es.readers.ionograms.files import read_ionogram_file
from tests.made_up_ionograms import manifest, picture, sao_record


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "GIF"])
def test_a_picture_is_read_whole_or_refused(kind):
    read = read_ionogram_file(picture(kind))
    assert (read.mime, read.width_px, read.height_px) == (f"image/{kind.lower()}", 600, 400)
    with pytest.raises(InputError, match="cut short"):
        read_ionogram_file(picture(kind)[:700])


def test_a_photo_has_the_size_that_a_browser_shows():
    turned = Image.Exif()
    turned[0x112] = 6
    assert read_ionogram_file(picture("JPEG", exif=turned)).width_px == 400


@pytest.mark.parametrize("side_px", [4001, 11_000, 60_000])
def test_too_many_pixels_are_refused_from_the_header_alone(side_px):
    png, gif = picture(), picture("GIF")
    header = b"IHDR" + struct.pack(">II", side_px, side_px) + png[24:29]
    png = png[:12] + header + struct.pack(">I", zlib.crc32(header)) + png[33:]
    for content in (png, gif[:6] + struct.pack("<HH", side_px, side_px) + gif[10:]):
        with pytest.raises(InputError, match="16 million pixels"):
            read_ionogram_file(content)


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: picture() + bytes(5 * 2**20), "5 MB"),
        (lambda: picture("BMP"), "is a BMP"),
        (lambda: b"", "not a picture"),
        (lambda: b"<html><svg onload='x'></svg>", "not a picture"),
    ],
)
def test_other_files_are_refused(make, reason):
    with pytest.raises(InputError, match=reason):
        read_ionogram_file(make())


def test_damaged_files_raise_only_input_errors():
    chance, read = random.Random(2), 0
    for whole in (*(picture(kind, (60, 40)) for kind in ("PNG", "JPEG", "GIF")), sao_record()):
        for _ in range(150):
            content = bytearray(whole)
            content[chance.randrange(len(content))] = chance.randrange(256)
            with suppress(InputError):
                read += bool(read_ionogram_file(bytes(content)))
    assert 0 < read < 600


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "GIF", "BMP", "TIFF"])
def test_a_picture_given_as_soundings_is_told_where_it_goes(kind):
    with pytest.raises(InputError, match=r"is a picture.*Path page"):
        read_soundings(Source.from_bytes("made-up.txt", picture(kind)))


def test_every_sao_record_is_used_or_reported_and_the_nearest_is_found():
    damaged = sao_record("231000").replace(b" 105.000", b" 1O5.000")
    file = read_ionogram_file(sao_record("230000") + damaged + sao_record("231500", es=()))
    first, last = file.ionograms
    assert [tuple(each) for each in file.skipped] == [(2, "the SAO record's Es trace is damaged")]
    assert [file.nearest(first.reading.time_s + s) for s in (-9999, 449, 451)] == [first, first, last]
    start, filler, end = first.es_trace.points
    assert (start, end, math.isnan(filler[1]), last.es_trace) == ((3, 105), (5.5, 104), True, None)
    assert (first.traces[0].layer, first.traces[0].points[-1]) == ("F2", (6, 260))


def test_the_sample_traces_match_their_manifest(samples):
    folder = samples / "ionograms/sao"
    rows = manifest(folder)
    files = [read_ionogram_file((folder / name).read_bytes()) for name in dict.fromkeys(row["file"] for row in rows)]
    traces = [ionogram.es_trace.points for file in files for ionogram in file.ionograms]
    assert [(len(t), t[-1][0]) for t in traces] == [(int(row["es_points"]), float(row["es_last_mhz"])) for row in rows]
