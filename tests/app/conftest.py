import shutil

import pytest

from tests.app.serving import chromium, served
from tests.app.tab import Tab
from tests.app.visitor import Visitor
from tests.services.archive_servers import bom_server, nict_server
from tests.services.giro_server import giro_server


@pytest.fixture(scope="session")
def giro():
    with giro_server() as server:
        yield server


@pytest.fixture(scope="session")
def nict():
    with nict_server() as server:
        yield server


@pytest.fixture(scope="session")
def bom():
    with bom_server() as server:
        yield server


@pytest.fixture(scope="session")
def site_cache(tmp_path_factory):
    return tmp_path_factory.mktemp("site") / "cache"


@pytest.fixture(scope="session")
def site(giro, nict, bom, site_cache):
    urls = {"GEO_ES_GIRO_URL": giro.url, "GEO_ES_NICT_URL": nict.url, "GEO_ES_BOM_URL": bom.url}
    with served(**urls, GEO_ES_CACHE_DIR=str(site_cache), NO_PROXY="127.0.0.1") as url:
        yield url


@pytest.fixture(scope="session")
def browser():
    with chromium(lean=True) as running:
        yield running


@pytest.fixture(scope="session")
def spare_tabs():
    return []


@pytest.fixture
def visit(browser, spare_tabs, site, site_cache):
    """Open an address as a new visitor. None may meet a script error, a traceback or a request to the outside."""
    shutil.rmtree(site_cache, ignore_errors=True)  # so that no test depends on what another fetched
    tabs, visitors = [], []

    def open_page(address="", **look):
        tabs.append(spare_tabs.pop() if spare_tabs else Tab(browser))
        url = address if address.startswith(("http:", "file:")) else f"{site}/{address}"
        visitors.append(Visitor(tabs[-1], url, **look))
        return visitors[-1]

    yield open_page
    troubles = [trouble for visitor in visitors for trouble in visitor.leave()]
    spare_tabs += reversed(tabs[: len(visitors)])
    assert troubles == []
