"""The tags of ADIF's usual form, <NAME:length>value."""

import re
from functools import lru_cache

END_OF_RECORD, END_OF_HEADER = "EOR", "EOH"
LONGEST_TAG = 96
_FIELD = re.compile(r"\s*([\w.-]+)\s*:\s*(\d{1,18})\s*(?::\s*\w*\s*)?", re.ASCII)


def parse_tag(head: str) -> tuple[str, int]:
    """Return the name and length in what stands between '<' and '>'; no name if it is not a tag."""
    return _parse_tag(head) if len(head) <= LONGEST_TAG else ("", 0)


def fills(value: str, length: int) -> bool:
    """Say whether a text ends, but for space, after `length` characters or `length` bytes of UTF-8."""
    return any(len(form.rstrip()) <= length <= len(form) for form in (value, value.encode()))


@lru_cache(maxsize=4096)
def _parse_tag(head: str) -> tuple[str, int]:
    if match := _FIELD.fullmatch(head):
        return match[1].upper(), int(match[2])
    name = head.strip().upper()
    return name if name in (END_OF_RECORD, END_OF_HEADER) else "", 0
