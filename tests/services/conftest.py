from types import SimpleNamespace

import pytest

from tests.services.archive_servers import bom_server, nict_server
from tests.services.giro_server import giro_server


class Clock:
    """Stands in for the time module in the client and the server alike, so that waiting takes no time."""

    def __init__(self):
        self.now_s = 1000.0

    def monotonic(self):
        return self.now_s

    def sleep(self, seconds):
        self.now_s += seconds


@pytest.fixture
def clock(monkeypatch):
    clock = Clock()
    for module in ("geo_es.services.web", "geo_es.services.giro.pace"):
        monkeypatch.setattr(f"{module}.time", clock)
    for module in ("giro_server", "stand_in"):
        monkeypatch.setattr(f"tests.services.{module}.time", SimpleNamespace(monotonic=clock.monotonic))
    monkeypatch.setattr("geo_es.services.giro.pace._paces", {})
    return clock


@pytest.fixture
def server(monkeypatch, clock):
    with giro_server() as running:
        monkeypatch.setenv("GEO_ES_GIRO_URL", running.url)
        yield running


@pytest.fixture
def nict(monkeypatch, clock):
    with nict_server() as running:
        monkeypatch.setenv("GEO_ES_NICT_URL", running.url)
        yield running


@pytest.fixture
def bom(monkeypatch, clock):
    with bom_server() as running:
        monkeypatch.setenv("GEO_ES_BOM_URL", running.url)
        yield running
