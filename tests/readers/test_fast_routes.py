"""Each columnar route gives what its plain reference implementation does, on seeded random lines."""

import gzip
import random

import numpy as np
import pytest

from geo_es import check_log
from geo_es.drawing.exports.columns_csv import columns_csv
from geo_es.drawing.exports.spreadsheet import csv_lines
from geo_es.readers.decoding.source import Source
from geo_es.readers.logs.decodes import shapes as decode_shapes
from geo_es.readers.tables import cells
from tests.made_up import file

WORDS = "CQ DX Q4OWN Q7AAA Q5BBB/P <Q7AAA> <...> QE38 PF95mk RR73 RRR 73 37 -12 R+03 R 570007 a7 ^ * ? ; RR73; tnx é"


def decode_line(chance):
    stamp = f"0901{chance.randint(1, 32):02}_{chance.randint(0, 24):02}{chance.randint(0, 59):02}00"
    usual = [chance.choice(["CQ", "CQ DX", "Q4OWN"]), chance.choice(["Q7AAA", "Q5BBB"]), chance.choice(WORDS.split())]
    message = " ".join(usual if chance.random() < 0.6 else chance.choices(WORDS.split(), k=chance.randint(0, 5)))
    dial = chance.choice(["50.313", "14.074", "144.174"])
    width = chance.choice([10, 10, 12])
    return chance.choices(
        [
            f"{stamp}{dial:>{width}} Rx {chance.choice(['FT8', 'MSK144'])}  -8  0.2 1200 {message}",
            f"{stamp}    {dial} Tx FT8   0  0.0 1500 CQ Q4OWN {chance.choice(['QG62', 'QG63'])}",
            f"20{stamp}  -8  0.2 1200 {chance.choice('~:')} {message}",
            f"20{stamp}  {dial} MHz  FT8",
            message,
        ],
        [10, 1, 10, 1, 1],
    )[0]


@pytest.mark.parametrize("seed", range(5))
def test_decodes(seed, monkeypatch):
    chance = random.Random(seed)
    first = "090101_000000    50.313 Rx FT8  -8  0.2 1200 CQ Q7AAA QE38\n"
    log = file(first + "".join(decode_line(chance) + "\n" for _ in range(1500)))
    quick = check_log(log).to_dict()
    # No line is of a usual shape.
    monkeypatch.setattr(decode_shapes, "_stamped", lambda *_: np.empty(0, dtype=np.intp))
    assert min(len(quick["contacts"]), len(quick["skipped"])) > 100
    assert quick == check_log(log).to_dict()


@pytest.mark.parametrize("delimiter", ",;\t")
def test_tables(delimiter, monkeypatch):
    chance, used = random.Random(delimiter), []
    choices = [
        ["2009-01-02", " 2009-01-25", "2009-13-01", ""],
        ["23:04", "0130", "25:00", ""],
        ["QG62lp", "qg62 "],
        ["QE38eu", "PF95", "ZZ99", ""],
        ["50.057", "50110", "14.074", "x", ""],
    ]
    rows = [["date", "time", "from", "to", "freq"], *([chance.choice(c) for c in choices] for _ in range(600))]
    log, quick_cells = file("".join(delimiter.join(row) + "\n" for row in rows)), cells._quick_cells
    monkeypatch.setattr(cells, "_quick_cells", lambda *given: used.append(quick_cells(*given)) or used[-1])
    quick = check_log(log).to_dict()
    monkeypatch.setattr(cells, "_quick_cells", lambda *_: None)
    assert used and all(used) and len(quick["contacts"]) > 20
    assert quick == check_log(log).to_dict()


def test_csv():
    generator = np.random.default_rng(3)
    numbers = generator.normal(size=5000) * 10.0 ** generator.integers(-3, 7, 5000)
    numbers = np.where(np.abs(numbers) < 1e-3, numbers.round(), numbers)  # the next test has the smallest
    texts = np.array(["", "a", None, "b,c", 'say "x"', "=1+1", "-2", "é°", "two\nlines"], dtype=object)
    columns = {
        "number": np.where(generator.random(5000) < 0.1, np.nan, numbers),
        "count": generator.integers(-5, 100_000, 5000),
        "text": generator.choice(texts, 5000),
        "plain": generator.choice(texts[:3], 5000),
        "flag": generator.random(5000) < 0.5,
    }
    rows = zip(*([None if v != v else v for v in column.tolist()] for column in columns.values()), strict=True)
    assert columns_csv(columns) == csv_lines([list(columns), *rows])


def test_csv_writes_small_numbers_with_no_exponent():
    numbers = np.array([0.000001, -0.000012, 0.0000004, 6.0, 1234567.1234567])
    expected = ["0.000001,0", "-0.000012,1", "0.0,2", "6.0,3", "1234567.123457,4"]
    assert columns_csv({"x": numbers, "row": np.arange(5)}, header=False).splitlines() == expected


def test_an_archive_that_is_cut_short_keeps_its_earlier_rows():
    row = "{},1230937440,Q4OWN,QG62lp,-20,{},Q7AAA,QE38eu,37,0,1650,17,50,,0\n"
    rows = [row.format(number, "14.097100" if number else "50.294500") for number in range(5000)]
    cut_short = Source.from_bytes("spots.csv.gz", gzip.compress("".join(rows).encode())[:-20])
    assert len(check_log(cut_short).to_dict()["contacts"]) == 1
