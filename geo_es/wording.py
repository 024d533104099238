"""Small pieces of English that sentences all over the product share."""


def counted(count: int, noun: str) -> str:
    """Return '1 contact' or '1,200 contacts'."""
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def percent(share: float) -> str:
    if share < 0.005:
        return "under 1%"
    return "over 99%" if share > 0.995 else f"{share:.0%}"
