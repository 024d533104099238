"""What `check` says of how each file was read, and typed dates. The logs are made up."""

import pytest

TABLE = "Call,Date,UTC,Bnd,Grid,RST\nQ7AAA,2024-06-15,1200,6,IM76,599\nQ5BBB,2024-06-15,1205,20,JN61,559\n"


@pytest.fixture
def table(tmp_path):
    (tmp_path / "log.csv").write_text(TABLE)
    return tmp_path / "log.csv"


def test_the_report_shows_the_columns_and_the_first_rows(command, table):
    command("check", table, "--home", "IO91")
    said = " ".join(command.out.split())
    assert "log.csv was read as CSV: 2 records, 1 contact." in said
    assert "Columns: call_b=Call, date=Date, time=UTC, band=Bnd, locator_b=Grid, report=RST." in said
    assert "3 2024-06-15 12:05 Q5BBB JN61 14" in said


def test_a_stream_says_it_beside_the_rows(command, table):
    command("check", table, "--home", "IO91", "--csv")
    assert "band=Bnd" in command.err
    assert len(command.out.splitlines()) == 2


@pytest.mark.parametrize(("order", "day"), [("dmy", "2024-04-03"), ("mdy", "2024-03-04")])
def test_a_typed_date_heeds_the_date_order(command, order, day):
    path = command.json("path", "IO91", "IM76", "--time", "03/04/2024 12:00", "--date-order", order)
    assert path["time_utc"] == f"{day}T12:00:00Z"
