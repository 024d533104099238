"""The user's own beacons, for every command: those named on the command line, and those kept from before."""

from argparse import Namespace

from geo_es.errors import InputError
from geo_es.readers.decoding.source import Source
from geo_es.records.beacons.kept import KeptBeacons
from geo_es.records.beacons.listed import BeaconList, read_beacons, with_own
from geo_es.services.beacon_file import beacon_file_path, read_beacon_file, write_beacon_file
from geo_es.wording import counted

_TO_REMOVE = "`geo-es plan --forget-beacons` removes it"


def own_beacons(sources: list[Source], options: Namespace) -> tuple[BeaconList, str]:
    """Return the beacons to use, and what to say of the kept list, if it is used or changed."""
    keeps = getattr(options, "keep_beacons", False)
    if not sources and (keeps or options.replace_beacons):
        raise InputError(f"--{'keep' if keeps else 'replace'}-beacons needs --beacons FILE")
    given = read_beacons(sources, replace=options.replace_beacons, date_order=options.date_order) if sources else None
    if keeps and given and not given.own:
        raise InputError(f"no beacon could be read, so none is kept; {given.skipped.summary(1)[0]}")
    kept = KeptBeacons(replaces_ours=True) if options.replace_beacons else _kept()
    together = kept.adding(given.own) if given else kept
    if keeps:
        write_beacon_file(together.to_dict())
    elif not kept.beacons:
        return given or BeaconList(), kept.damage_note()
    listed = with_own(together.beacons, replace=together.replaces_ours, skipped=given.skipped if given else None)
    count = counted(len((together if keeps else kept).beacons), "beacon")
    lead = f"Your list of {count} is now kept" if keeps else f"Using your kept list of {count},"
    return listed, f"{lead} in {beacon_file_path()}; {_TO_REMOVE}. {kept.damage_note()}".rstrip()


def forget_beacons() -> str:
    """Remove the kept list, and say what was done."""
    if not beacon_file_path().exists():
        return "No beacon list is kept."
    write_beacon_file(None)
    return "Your kept beacon list is removed."


def _kept() -> KeptBeacons:
    try:
        content = read_beacon_file()
        return KeptBeacons() if content is None else KeptBeacons.from_dict(content)
    except InputError as fault:
        raise InputError(f"{beacon_file_path()}: {fault}; {_TO_REMOVE}") from None
