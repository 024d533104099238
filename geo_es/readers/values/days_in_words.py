"""Days as people name them in a sentence: 14 June, 14/6, yesterday or last Friday."""

import re
from datetime import date, timedelta

from geo_es.errors import quote
from geo_es.readers.batch import BadRecord
from geo_es.readers.values.dates import date_readings, lacks_year, with_year


def _numbered(names: str, first: int) -> dict[str, int]:
    return {name: number for number, group in enumerate(names.split(","), first) for name in group.split()}


# Whole names, since in a sentence "decoded" is not December.
_MONTHS = _numbered(
    """jan january januar januari janvier janv enero ene gennaio janeiro stycznia ledna января,
    feb february februar februari février fevrier févr febrero febbraio fevereiro lutego února февраля,
    mar march märz maerz mrz maart mars marzo março marca března марта,
    apr april avril avr abril abr aprile kwietnia dubna апреля,
    may mai mei maj mayo maggio maio maja května мая,
    jun june juni juin junio giugno giu junho czerwca června июня,
    jul july juli juillet juil julio luglio lug julho lipca července июля,
    aug august augustus augusti août aout agosto sierpnia srpna августа,
    sep sept september septembre septiembre settembre setembro września září сентября,
    oct okt october oktober octobre octubre ottobre outubro października října октября,
    nov november novembre noviembre novembro listopada listopadu ноября,
    dec dez december dezember décembre decembre diciembre dic dicembre dezembro grudnia prosince декабря""",
    1,
)
_DAYS_AGO = _numbered(
    """today tonight heute aujourd'hui hoy oggi hoje vandaag idag dzisiaj dziś dnes сегодня 今日 今天,
    yesterday yday ystd gestern hier ayer ieri ontem gisteren igår wczoraj včera вчера 昨日 昨天,
    vorgestern avant-hier anteayer anteontem eergisteren przedwczoraj позавчера 一昨日 前天""",
    0,
)
_WEEKDAYS = _numbered(
    """monday mon montag lundi lunes lunedì maandag, tuesday tue dienstag mardi martes martedì dinsdag,
    wednesday wed mittwoch mercredi miércoles mercoledì woensdag, thursday thu donnerstag jeudi jueves giovedì,
    friday fri freitag vendredi viernes venerdì vrijdag, saturday sat samstag samedi sábado sabato zaterdag,
    sunday sun sonntag dimanche domingo domenica zondag""",
    0,
)
_MONTH = rf"(?:{'|'.join(_MONTHS)})(?![^\W\d])\.?"
_DAY = r"(?:3[01]|[012]?\d)(?:st|nd|rd|th|er|[º°.])?"
_UNIT_OR_ZONE = r"(?!rst|just)(?:z|utc?|gmt|[ap]m|db|m|km|w|[km]hz|h|hrs|uhr|[ceaw]?[a-z][sd]t|[ce]et|mes?z)\b"
_ALONE = rf"(?![\dz]|[.,:h]\d| ?{_UNIT_OR_ZONE})"
_YEAR = rf"(?:(?:,? ?(?:del? |of |-|/)?(?:19[6-9]\d|20[0-3]\d)|(?:[-/]| ?'|(?<=[a-z]))\d\d| [012]\d){_ALONE})"
DATE_PATTERN = (
    r"\d{4}(?:[-/.]\d\d?){2}(?!\d)|(?:\d{4}年)?\d\d?月\d\d?日|(?:19|20)\d\d[01]\d[0-3]\d(?!\.?\d)"
    r"|[0-3]?\d(?:[-/][0-3]?\d[-/]|\. ?(?:1[0-2]|0?\d)\. ?(?=\d{4}\b(?! ?(?:z|ut)))|\.(?:1[0-2]|0?\d)\.)"
    r"(?:19\d\d|20\d\d|\d\d)(?![\d:])"
    rf"|{_DAY}(?:[ /-]| de | of )?{_MONTH}{_YEAR}?|(?:(?:19|20)\d\d[ -])?{_MONTH}[ -]?(?:the )?{_DAY}{_ALONE}{_YEAR}?"
    r"|(?:[0-3]?\d/[0-3]?\d|[0-3]\d-[0-3]\d|[0-3]?\d\.(?:1[0-2]|0?\d)\.)(?![\w:/])"
)
RELATIVE_DAY_PATTERN = (
    rf"(?:(?:the )?day before yesterday|\d\d? days? ago|this (?:morning|afternoon|evening)|last (?:night|evening)"
    rf"|{'|'.join(_DAYS_AGO)}|(?:last )?(?!(?-i:sat|SAT|sun|mon)\b)(?:{'|'.join(_WEEKDAYS)}))(?![a-z])"
)
# These put a contact in the past, and do not say on which day.
VAGUE_DAY_PATTERN = (
    r"(?:last (?:week\w*|month|year|summer|winter|season)|\w+ (?:days|weeks?|months?|years?) ago|the other day|tomorrow"
    rf"|(?:the )?\d\d?(?:st|nd|rd|th)(?! (?:time|qso|call|hop|contact|dx))"
    rf"|(?!may\b|mar\b){_MONTH}|in (?:19|20)\d\d)(?!\w)"
)


def written_day(text: str, today: date) -> tuple[date, bool]:
    """Read what DATE_PATTERN found, and say whether it has a year. Without one it is the last such day."""
    plain = re.sub(r"[^\W\d]{2,}", _english_month, re.sub("[年月]", "-", text.lower()).removesuffix("日"))
    plain = " ".join(re.sub("[º°',./-]" if re.search("[a-z]", plain) else "[º°]", " ", plain).split())
    has_year = not lacks_year(plain)
    for year in range(today.year, today.year - 5, -1):  # far enough back for 29 February
        days = set(date_readings(with_year(plain, str(year))).values())
        if len(days) > 1:
            raise BadRecord(f"{quote(text)} could be {' or '.join(f'{day.day} {day:%B %Y}' for day in sorted(days))}")
        if days and (has_year or min(days) <= today + timedelta(1)):
            return days.pop(), has_year
    raise BadRecord(f"{quote(text)} is not a date")


def relative_day(text: str, today: date) -> date:
    """Read what RELATIVE_DAY_PATTERN found."""
    first, *_, last = 2 * text.lower().split()
    if last in _WEEKDAYS:
        days_ago = (today.weekday() - _WEEKDAYS[last]) % 7 or (7 if first == "last" else 0)
    elif first.isdecimal():
        days_ago = int(first)
    else:
        days_ago = {"the": 2, "day": 2, "last": 1, "this": 0, **_DAYS_AGO}[first]
    return today - timedelta(days_ago)


def _english_month(word: re.Match[str]) -> str:
    """Any other word, such as "of" or "th", goes."""
    number = _MONTHS.get(word[0])
    return f" {next(name for name, each in _MONTHS.items() if each == number)} " if number else " "
