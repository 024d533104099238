"""The one exception that bad input raises."""

_LONGEST_QUOTE = 60


class InputError(ValueError):
    """Input that cannot be used. The message is one line, for the user, and names the cause."""


def quote(value: object) -> str:
    """Return a user's value for a message: quoted, on one line, and cut short if long."""
    text = str(value)
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "...")
