"""The frame around the pages."""

from pathlib import Path

import streamlit as st

from geo_es.app.memory import start_freeing_memory
from geo_es.app.pages import model, opening
from geo_es.app.pages.cases import page as cases
from geo_es.app.pages.live import page as live
from geo_es.app.pages.live.home import lend_listeners_home
from geo_es.app.pages.log import page as log
from geo_es.app.pages.log.leaving import warn_before_leaving
from geo_es.app.pages.path import page as path
from geo_es.app.pages.plan import page as plan
from geo_es.app.parts.browser import connect_browser, stored
from geo_es.app.parts.casebook.requests import connect_casebook
from geo_es.app.parts.link import HOME, publish_link, settle_home, url_of
from geo_es.app.parts.show import faults_shown
from geo_es.app.parts.to_path import wanted_path

_HERE = Path(__file__).parent
_ICON = (_HERE / "icon.svg").read_text(encoding="utf-8")
_STYLE = f"<style>{(_HERE / 'page.css').read_text(encoding='utf-8')}</style>"
_INTRO = '<p class="intro">See where a sporadic-E signal reflects, and whether an ionosonde can see that point.</p>'


def run() -> None:
    st.set_page_config(page_icon=_ICON, layout="wide")
    st.html(_STYLE)
    start_freeing_memory()
    connect_browser()
    settle_home()
    unseen = st.container(key="unseen")
    lend_listeners_home()
    explorer = st.Page(path.show, title="Path", default=True)
    pages = {
        "path": (explorer, path),
        "log": (st.Page(log.show, title="Log", url_path="log"), log),
        "cases": (st.Page(cases.show, title="Cases", url_path="cases"), cases),
        "plan": (st.Page(plan.show, title="Beacons", url_path="plan"), plan),
        "opening": (st.Page(opening.show, title="Opening", url_path="opening"), opening),
        "live": (st.Page(live.show, title="Live", url_path="live"), live),
        "model": (st.Page(model.show, title="Model", url_path="model"), model),
    }
    # Our own row of links, because Streamlit's menu hides behind a button on a phone.
    current = st.navigation([page for page, _ in pages.values()], position="hidden")
    if (query := wanted_path()) is not None:
        st.switch_page(explorer, query_params=query)
    st.set_page_config(page_title=f"{current.title} · geo-es")
    with st.container(horizontal=True, gap="xxsmall", vertical_alignment="center"):
        st.html('<b class="brand">geo-es</b>', width="content")
        for name, (page, module) in pages.items():
            if page.title == current.title:  # not a link, so the Tab key passes it
                st.html(f'<b class="here" aria-current="page">{page.title}</b>', width="content")
            else:
                st.page_link(page, query_params=url_of(name, module.PARAMETERS))
        # It stays until the visitor has found their way to a second page, or has a home here.
        if st.session_state.setdefault("first-page", current.title) != current.title or stored(HOME):
            st.session_state["first-page"] = ""
        else:
            st.html(_INTRO, width="content")
    with faults_shown():
        try:
            current.run()
        except MemoryError:
            st.error("The computer ran out of memory, so there is no result. Try a smaller file.")
    with unseen:
        connect_casebook()
        warn_before_leaving()
    publish_link()
