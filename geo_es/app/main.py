"""The frame around the pages."""

from collections.abc import Callable
from pathlib import Path

import streamlit as st

from geo_es.app import log_page, model_page, opening_page, path_page, plan_page
from geo_es.app.link import publish_link, url_of
from geo_es.app.show import show_error
from geo_es.errors import InputError

_HERE = Path(__file__).parent
_ICON = (_HERE / "icon.svg").read_text(encoding="utf-8")
_STYLE = f"<style>{(_HERE / 'page.css').read_text(encoding='utf-8')}</style>"


def run() -> None:
    st.set_page_config(page_icon=_ICON, layout="wide")
    st.html(_STYLE)
    explorer = st.Page(_guarded(path_page.show), title="Path", default=True)
    pages = {
        "path": (explorer, path_page),
        "log": (st.Page(_guarded(lambda: log_page.show(explorer)), title="Log", url_path="log"), log_page),
        "plan": (st.Page(_guarded(plan_page.show), title="Beacons", url_path="plan"), plan_page),
        "opening": (st.Page(_guarded(opening_page.show), title="Opening", url_path="opening"), opening_page),
        "model": (st.Page(_guarded(model_page.show), title="Model", url_path="model"), model_page),
    }
    # Our own row of links, because Streamlit's menu hides behind a button on a phone.
    current = st.navigation([page for page, _ in pages.values()], position="hidden")
    st.set_page_config(page_title=f"{current.title} · geo-es")
    with st.container(horizontal=True, gap="xxsmall", vertical_alignment="center"):
        st.html('<b class="brand">geo-es</b>', width="content")
        for name, (page, module) in pages.items():
            is_current = page.title == current.title
            st.page_link(
                page, query_params=None if is_current else url_of(name, module.PARAMETERS), disabled=is_current
            )
    current.run()
    publish_link()


def _guarded(show: Callable[[], None]) -> Callable[[], None]:
    def page() -> None:
        try:
            show()
        except InputError as fault:
            show_error(fault)

    return page
