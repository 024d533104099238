from scripts.score_opening import main

# Q1AA's contact at 12:00 is reported to Q2BB, whose target is JN56.
MADE_UP_EVENING = """time,band,mode,tx_call,tx_locator,rx_call,rx_locator
2024-06-13T11:50:00Z,6m,SSB,Q3CC,KO17,Q2BB,KO16dk
2024-06-13T12:00:00Z,6m,SSB,Q4DD,JN45,Q1AA,KO26bw
"""


def test_the_advice_is_scored_by_what_the_home_worked_next(tmp_path, capsys):
    def score(clock, locator):
        (tmp_path / "first.csv").write_text(MADE_UP_EVENING)
        heading = MADE_UP_EVENING.splitlines()[0]
        (tmp_path / "second.csv").write_text(f"{heading}\n2024-06-13T{clock}:00Z,6m,SSB,Q5EE,{locator},Q2BB,KO16dk\n")
        main([str(tmp_path / "first.csv"), str(tmp_path / "second.csv")])
        return capsys.readouterr().out

    near_target = score("12:10", "JN57")
    assert "| advised, and only suggested | 100% of 1 |" in near_target
    # Q2BB's contact is a report for Q1AA too, who logs no more.
    assert "| our target | 50% of 2 | 50% of 2 |" in near_target
    assert "| the reported station | 0% of 2 | 50% of 2 |" in near_target
    assert "| our target | 0% of 2 | 0% of 2 |" in score("12:10", "IO91")
    assert "| advised, and only suggested | 0% of 1 |" in score("12:16", "JN57")
