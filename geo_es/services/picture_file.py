"""How a listener shows itself to the page: a small file beside the journal, which the page only reads."""

import json
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from geo_es import __version__
from geo_es.services.atomic import replacing


def write_picture(journal: Path, picture: Mapping[str, Any]) -> None:
    # If this fails the old picture stays, and the page says that it is stale.
    with suppress(OSError), replacing(_beside(journal)) as file:
        file.write(json.dumps({"version": __version__, "picture": picture}).encode())


def read_picture(journal: Path) -> Any:
    """Return None if there is none, or if another release wrote it."""
    try:
        content = json.loads(_beside(journal).read_bytes())
        return content["picture"] if content["version"] == __version__ else None
    except (OSError, ValueError, LookupError, TypeError):
        return None


def remove_picture(journal: Path) -> None:
    with suppress(OSError):
        _beside(journal).unlink()


def _beside(journal: Path) -> Path:
    return journal.with_name(f".{journal.name}.now")
