"""Shows a drawn ionogram that is only to be looked at."""

import streamlit as st

# st.html drops SVG, and an image would not take the theme's colour.
_SCRIPT = """export default ({ data, parentElement }) => {
  parentElement.querySelector("section").innerHTML = data.svg;
  parentElement.querySelector("p").textContent = data.caption;
};"""
_STYLE = "svg { display: block; max-width: 560px; } p { margin: 0; font-size: 0.875rem; opacity: 0.85; }"


def show_figure(svg: str, key: str, caption: str = "") -> None:
    """`svg` must come from drawing.ionograms, which escapes every text."""
    figure = st.components.v2.component(
        "geo_es_ionogram_figure", html="<section></section><p></p>", css=_STYLE, js=_SCRIPT
    )
    figure(key=key, data={"svg": svg, "caption": caption})
