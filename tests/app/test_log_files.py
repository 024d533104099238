"""The Log page's account of how each file was read. The logs are made up."""

from tests.made_up import adif

TABLE = "Call,Date,UTC,Bnd,Grid,Worked,Serial\nQ7AAA,2009-01-02,2304,6,PF95,QE38eu,599\n"


def test_a_wrong_guess_is_corrected_for_its_own_file_and_can_be_undone(visit):
    visitor = visit("log?home=QG62lp")
    visitor.upload("Log files", adif(gridsquare="PF95", call="Q5BBB"), name="a.adi")
    visitor.shows("a.adi was read as ADIF: 1 record, 1 contact")
    visitor.upload("Log files", TABLE, name="b.csv")
    visitor.choose("File", "b.csv")
    visitor.shows("Not used: Serial")
    visitor.choose("Other station's locator", "Worked")
    visitor.shows("Not used: Grid, Serial")
    visitor.says("1 contact in view")
    visitor.press("Undo my choices")
    visitor.shows("Not used: Serial")


def test_a_table_that_could_not_be_read_is_given_its_columns(visit):
    visitor = visit("log?home=QG62lp")
    visitor.upload("Log files", "Breite,Länge,MHz\n-41.15,146.38,50.1\n")
    visitor.shows("no locator column was found")
    visitor.choose("Other latitude", "Breite")
    visitor.settle()
    visitor.choose("Other longitude", "Länge")
    visitor.says("1 contact in view")
