"""Chooses a listener's sources: by the flags, and where they are silent, by the radio program's settings."""

from argparse import Namespace
from pathlib import Path

from geo_es.analysis.live.what_to_watch import alert_bands, heard_bands
from geo_es.errors import InputError
from geo_es.radio.placeholders import usable_locator
from geo_es.readers.logs.spots.datagram_spots import MSHV
from geo_es.services.feeds import pskreporter
from geo_es.services.feeds.cluster import ClusterFeed
from geo_es.services.feeds.feed import Feed
from geo_es.services.feeds.follow import FollowFeed
from geo_es.services.feeds.udp_port import is_group, is_this_computer
from geo_es.services.feeds.wsjtx import PortTaken, WsjtxFeed
from geo_es.services.ports import Address, parse_address
from geo_es.services.radio_programs.folders import files_with_calls, usual_folders
from geo_es.services.radio_programs.settings import DEFAULT_ADDRESS, RadioSettings, find_radio_settings

_NOTHING_FOUND = "No settings of WSJT-X, JTDX or MSHV were found on this computer."
_UNDO_DXGRID = (
    "If you used geo-es 0.1 with this cluster, it left a setting there that cuts the comments in your logger. "
    "To undo that, type unset/dxgrid once in your logger's cluster window."
)


def names_a_source(options: Namespace) -> bool:
    return any(flag is not None for flag in (options.wsjtx, options.follow, options.pskreporter, options.cluster))


class Sources:
    """`notes` tell the user what was found, and what was made of it."""

    def __init__(self, options: Namespace) -> None:
        self._options, self._bands = options, heard_bands(options.band)
        self._programs = find_radio_settings()
        self._radio = self._programs[0] if self._programs else None
        self._followed = None if options.follow is None else Path(options.follow).expanduser()
        self.set_locator = usable_locator(self._radio.locator.upper()) if self._radio else ""
        self.notes: list[str] = []
        self.feeds = self._named_feeds()
        self._hears_radio = options.wsjtx is not None or not self.feeds
        if self._hears_radio:
            self.feeds.append(self._radio_feed())
        lacks_call = options.cluster is not None and options.call is None
        if self._radio and (options.home is None or lacks_call or (self._hears_radio and not options.wsjtx)):
            self.notes.insert(0, _what_was_found(self._radio))

    def call_files(self) -> list[Path]:
        """Return the logs and lists of the radio programs that are listened to."""
        followed = [self._followed] if self._followed else []
        folders = [path.parent for path in followed]
        if self._hears_radio:
            folders += [*usual_folders(), *(each.log_folder for each in self._programs if each.log_folder)]
        return list(dict.fromkeys(path.resolve() for path in followed + files_with_calls(folders) if path.exists()))

    def how_to_give_a_home(self) -> str:
        found = f"{self._radio.program} has no locator of yours in its settings." if self._radio else _NOTHING_FOUND
        return (
            f"{found} Start your radio program, and put your call and locator in its settings. "
            "In JTDX and WSJT-X that is File, Settings, General. In MSHV, also tick Enable Decoded Text. "
            "geo-es begins once it hears that program. Or start it again with your locator, as in --home IO91wm."
        )

    def _named_feeds(self) -> list[Feed]:
        options = self._options
        feeds: list[Feed] = [FollowFeed(self._followed, self._bands)] if self._followed else []
        if options.pskreporter is not None:
            address = parse_address(options.pskreporter, pskreporter.DEFAULT_ADDRESS)
            feeds.append(pskreporter.PskReporterFeed(address, alert_bands(options.band)))
        call = self._radio.call if self._radio and options.call is None else options.call
        if options.cluster is not None and call:
            feeds.append(ClusterFeed(parse_address(options.cluster), call, options.cluster_command))
            self.notes.append(_UNDO_DXGRID)
        elif options.cluster is not None or options.call is not None:
            raise InputError("--cluster and --call go together: a cluster asks for your call")
        elif options.cluster_command:
            raise InputError("--cluster-command needs --cluster")
        return feeds

    def _radio_feed(self) -> Feed:
        """Listen where the program sends. If that cannot be done, and no flag asks for it, read its log."""
        radio = self._radio
        if self._options.wsjtx or radio is None:
            return self._datagram_feed(parse_address(self._options.wsjtx or "", DEFAULT_ADDRESS))
        if radio.address is None:
            return self._log_feed(radio, f"{radio.program} has no UDP server set")
        if not (is_group(radio.address.host) or is_this_computer(radio.address.host)):
            return self._log_feed(radio, f"{radio.program} sends to {radio.address.host}, which is not this computer")
        try:
            feed = self._datagram_feed(radio.address)
        except PortTaken:
            return self._log_feed(radio, f"another program, such as GridTracker, has port {radio.address.port}")
        if radio.program == MSHV:
            self.notes.append("In MSHV's network settings, Enable Decoded Text must be ticked.")
        elsewhere = (each for each in self._programs if each.call and each.address not in (None, radio.address))
        self.notes += [f"{each.program} sends to {each.address}, which is not listened to." for each in elsewhere]
        return feed

    def _datagram_feed(self, address: Address) -> Feed:
        unicast_programs = [
            each.program
            for each in self._programs
            if each.address and each.address.port == address.port and not is_group(each.address.host)
        ]
        return WsjtxFeed(address, self._bands, self._options.interface, unicast_programs)

    def _log_feed(self, radio: RadioSettings, reason: str) -> Feed:
        if self._followed or radio.log_folder is None or not radio.log_folder.is_dir():
            raise InputError(
                f"{reason}. Set the UDP server of {radio.program}, and of each program that listens to it, to the "
                "multicast address 224.0.0.73, and start geo-es again. Or give its log alone, as in --follow ALL.TXT"
            )
        self.notes.append(f"Its log in {radio.log_folder} is read instead of its datagrams, because {reason}.")
        return FollowFeed(radio.log_folder / "ALL.TXT", self._bands, must_exist=False)


def _what_was_found(radio: RadioSettings) -> str:
    values = {"call": radio.call, "locator": radio.locator, "UDP server": radio.address}
    found = ", ".join(f"{name} {value}" if value else f"no {name}" for name, value in values.items())
    return f"Found the settings of {radio.program} in {radio.file.parent}: {found}. They are only read."
