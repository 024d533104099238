import pytest

from tests.app.serving import chromium, served
from tests.app.visitor import Visitor
from tests.services.giro_server import giro_server


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    cache = str(tmp_path_factory.mktemp("cache"))
    with giro_server() as giro, served(GEO_ES_GIRO_URL=giro.url, GEO_ES_CACHE_DIR=cache, NO_PROXY="127.0.0.1") as url:
        yield url


@pytest.fixture(scope="session")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture
def visit(browser, site):
    """Open an address as a new visitor. None may meet a script error, a traceback or a request to the outside."""
    visitors = []

    def open_page(address="", **look):
        visitors.append(
            Visitor(browser, address if address.startswith(("http:", "file:")) else f"{site}/{address}", **look)
        )
        return visitors[-1]

    yield open_page
    troubles = [trouble for visitor in visitors for trouble in visitor.leave()]
    assert troubles == []
