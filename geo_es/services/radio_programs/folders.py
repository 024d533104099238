"""Finds the folders and files of the user's radio programs. They are only ever read."""

import os
import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from platformdirs import user_config_path, user_data_path

FOLDERS_VARIABLE = "GEO_ES_RADIO_FOLDERS"
# WSJT-X names a second instance's folder and settings after its rig, as in "WSJT-X - IC7300".
# WSJT-X Improved is called WS from its version 3.2.
_is_program_name = re.compile(r"(?:WSJT-X|WS|JTDX)(?: - .+)?").fullmatch
_tells_of_calls = re.compile(r"CALL3\.TXT|wsjtx_log\.adi|[\d_-]*ALL(?:_WSPR|[\d_]*)\.TXT", re.IGNORECASE).fullmatch


def usual_folders() -> list[Path]:
    """Return the folders in which WSJT-X and JTDX keep their logs."""
    return [path for path in _within(_named() or [user_data_path()]) if _is_program_name(path.name)]


def settings_files() -> list[Path]:
    """Return those of WSJT-X and JTDX. On Windows they lie among the logs, and elsewhere apart."""
    apart = Path.home() / "Library" / "Preferences" if sys.platform == "darwin" else user_config_path()
    found = _within([*usual_folders(), *(_named() or [apart])])
    return [path for path in found if path.suffix == ".ini" and _is_program_name(path.stem)]


def mshv_folders() -> list[Path]:
    """MSHV keeps everything beside itself, wherever it was unpacked, so these are only the likely places."""
    likely = [Path.home(), Path.home() / "Desktop"] if sys.platform != "darwin" else []
    if sys.platform == "win32":
        roots = os.environ.get("SYSTEMDRIVE", "C:"), os.environ.get("PROGRAMFILES"), os.environ.get("PROGRAMFILES(X86)")
        likely += [Path(f"{root}/") for root in roots if root]
    return [path for path in _within(_named() or likely) if path.name.upper().startswith("MSHV")]


def files_with_calls(folders: Iterable[Path]) -> list[Path]:
    return [path for path in _within(folders) if _tells_of_calls(path.name) and path.is_file()]


def _named() -> list[Path]:
    """Return the folders to look in, if the user has named some in place of the usual ones."""
    return [Path(name).expanduser() for name in os.environ.get(FOLDERS_VARIABLE, "").split(os.pathsep) if name]


def _within(folders: Iterable[Path]) -> list[Path]:
    found: list[Path] = []
    for folder in folders:
        with suppress(OSError):
            found += sorted(folder.iterdir())
    return found
