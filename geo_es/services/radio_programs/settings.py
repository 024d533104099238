"""What the user has already told WSJT-X, JTDX or MSHV: call, locator and UDP address. Their files are only read."""

from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from geo_es.errors import InputError
from geo_es.readers.logs.spots.datagram_spots import MSHV, without_mshv_s_author
from geo_es.services.ports import Address, parse_address
from geo_es.services.radio_programs.folders import mshv_folders, settings_files, usual_folders

# Where all three programs send, until they are told otherwise.
DEFAULT_ADDRESS = Address("127.0.0.1", 2237)
_LONGEST_FILE_CHARS = 2**22


class RadioSettings(NamedTuple):
    """What is not set is empty, or None."""

    program: str
    file: Path
    saved_s: float
    call: str
    locator: str
    address: Address | None
    log_folder: Path | None


def find_radio_settings() -> list[RadioSettings]:
    """Return the settings of each program, from the one used last. Any that cannot be read are left out."""
    found: list[RadioSettings] = []
    for read, places in ((_wsjtx_settings, settings_files()), (_mshv_settings, mshv_folders())):
        for place in places:
            with suppress(OSError):
                found.append(read(place))
    # A program that was opened once and never set up has no call.
    return sorted(found, key=lambda settings: (bool(settings.call), settings.saved_s), reverse=True)


def _wsjtx_settings(file: Path) -> RadioSettings:
    """JTDX uses the same keys. Configurations that are not in use are in another section."""
    values = _values(file, "Configuration")
    return RadioSettings(
        program=file.stem,
        file=file,
        saved_s=file.stat().st_mtime,
        call=values.get("MyCall", "").upper(),
        locator=values.get("MyGrid", ""),
        address=_address(values.get("UDPServer"), values.get("UDPServerPort")),
        log_folder=next((folder for folder in usual_folders() if folder.name == file.stem), None),
    )


def _mshv_settings(folder: Path) -> RadioSettings:
    file, network = folder / "settings" / "ms_macros", {}
    station = _values(file)
    call, locator = without_mshv_s_author(station.get("macr_my_call", "").upper(), station.get("macr_my_loc", ""))
    with suppress(OSError):
        network = _values(file.with_name("ms_stinfonet"))
    return RadioSettings(
        program=MSHV,
        file=file,
        saved_s=file.stat().st_mtime,
        call=call,
        locator=locator,
        # Its plain `udp_server` is PSK Reporter's.
        address=_address(network.get("udp_broad_server"), network.get("udp_broad_port")),
        log_folder=folder / "AllTxtMonthly",
    )


def _values(file: Path, only_section: str | None = None) -> dict[str, str]:
    """Read lines of key=value. Qt's files hold escaped binary values, which configparser can choke on."""
    with file.open(encoding="utf-8-sig", errors="replace") as text:
        lines = text.read(_LONGEST_FILE_CHARS).split("\n")
    values, section = {}, ""
    for line in map(str.strip, lines):
        if line.startswith("["):
            section = line.strip("[]")
        elif only_section in (None, section):
            key, _, value = line.partition("=")
            values[key.strip()] = value.strip(' "')
    return values


def _address(host: str | None, port: str | None) -> Address | None:
    """A server that is left out is the usual one, but an empty one turns the datagrams off."""
    if host == "":
        return None
    if host is None or host.lower() == "localhost":
        host = DEFAULT_ADDRESS.host
    with suppress(InputError):
        return parse_address(f"{f'[{host}]' if ':' in host else host}:{port or DEFAULT_ADDRESS.port}")
    return None
