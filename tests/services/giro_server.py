"""A loopback server that answers as GIRO is reported to, limit and all, with made-up soundings."""

import json
import time
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta

from tests.made_up import giro
from tests.services.made_up_ionogram import ionogram_png
from tests.services.stand_in import Handler, stand_in

# On the hour it sees Es, and on the half hour it does not.
_VALUES = {
    "foEs": ("9.40", "---"),
    "h`Es": ("92.0", "---"),
    "fbEs": ("---", "---"),
    "foF2": ("6.1", "6.2"),
    "fmin": ("1.5", "1.5"),
}
_NO_ES = {"foEs": "---", "h`Es": "---"}


NO_DATA = giro([], columns="", status="ERROR (No measurement data could be found for requested time)")


def _table(query, foes_mhz=None):
    start, end = (
        datetime.strptime(query[key], "%Y/%m/%d %H:%M:%S").replace(tzinfo=UTC) for key in ("fromDate", "toDate")
    )
    names = sorted(query["charName"].split(","))  # not in the order asked for
    rows = []
    for step in range(int((end - start).total_seconds() // 1800) + 1):
        steady = {} if foes_mhz is None else {"foEs": f"{foes_mhz:.2f}", "h`Es": "105.0"} if foes_mhz else _NO_ES
        values = [steady.get(name, _VALUES[name][step % 2]) for name in names]
        if set(values) != {"---"}:
            cells = " ".join(f"{value} {'__' if value == '---' else '//'}" for value in values)
            rows.append(f"{start + timedelta(minutes=30 * step):%Y-%m-%dT%H:%M:%S}.000Z   0  {cells}")
    return giro(rows, query["ursiCode"], " ".join(f"{name} QD" for name in names))


def _ionogram_list(query):
    """The day named in "to" is left out."""
    start, end = (datetime.strptime(query[key], "%Y.%m.%d").replace(tzinfo=UTC) for key in ("from", "to"))
    times = [start + timedelta(minutes=30 * step) for step in range(48 * (end - start).days)]
    rows = [{"T": f"{at:%Y-%m-%dT%H:%M:%S}.000Z", "mid": _measurement_id(at), "C": "SI"} for at in times]
    return json.dumps({"IonogramList": rows, "Scaler": "unknown"})


def _measurement_id(at):
    return int(at.timestamp()) // 1800


def _picture(query):
    at = datetime.fromisoformat(query["time"]).replace(tzinfo=UTC)
    if query["time"].endswith("Z") or int(query["mid"]) != _measurement_id(at):
        return b""
    return ionogram_png(f"{query['ursiCode']} {at:%Y-%m-%d %H:%M} UT", has_es=not at.minute)


class _Handler(Handler):
    def content(self, path, query):
        silent = self.server.silent.get(query.get("ursiCode"))
        if path == "/fastchar/getbest":
            return silent or _table(
                query, self.server.foes_mhz.get(query.get("ursiCode"), self.server.foes_mhz.get("*"))
            )
        if path == "/ionoweb/ionolist":
            return '{"IonogramList":[],"Scaler":"unknown"}' if silent else _ionogram_list(query)
        return _picture(query) if path == "/ionoweb/ionoimage" else None

    def trouble(self, query):
        trouble = super().trouble(query)
        if self._within_limit():
            return trouble
        self.server.refusals += 1
        return 429

    def _within_limit(self):
        server, now_s = self.server, time.monotonic()
        refill = (now_s - server.asked_s) * server.per_minute / 60
        server.allowance, server.asked_s = min(90, server.allowance + refill), now_s
        allowed = server.allowance >= 1
        server.allowance -= allowed
        return allowed


@contextmanager
def giro_server():
    """Yield a `stand_in` that serves 90 requests at once and then `per_minute`, by time.monotonic.

    `silent` holds the reply for a code with no data; such a code has no ionograms either. `foes_mhz` holds a foEs
    that a code reads all day, where 0 is no Es and "*" stands for every other code.
    """
    with stand_in(_Handler) as server:
        server.silent, server.foes_mhz = {}, {}
        server.allowance, server.per_minute, server.asked_s, server.refusals = 90, 3, time.monotonic(), 0
        yield server
