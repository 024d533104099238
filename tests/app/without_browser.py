"""Runs a page with Streamlit's AppTest: for its wording and state, which need no browser."""

import html
import re

from streamlit.testing.v1 import AppTest

# AppTest cannot follow the frame's own navigation, so each page is run by itself.
_SCRIPT = """
from geo_es.app import main
main.settle_home()
main.{page}.show()
"""


def open_page(page, state=None, **query):
    app = AppTest.from_string(_SCRIPT.format(page=page), default_timeout=60)
    app.query_params.update(query)
    for key, value in (state or {}).items():
        app.session_state[key] = value
    assert not app.run().exception
    return app


def words_on(app):
    """Return all that the page says, without markup."""
    texts = [html.unescape(re.sub("<[^>]*>", " ", each.proto.body)) for each in app.get("html")]
    texts += [re.sub(r"\\(.)", r"\1", each.value) for each in (*app.markdown, *app.caption, *app.error, *app.warning)]
    return " ".join(" ".join(texts).replace("\u2060", "").split())


def type_in(app, label, text):
    next(box for box in app.text_input if box.label == label).set_value(text).run()
    assert not app.exception
