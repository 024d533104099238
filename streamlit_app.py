"""The page's entry point: `streamlit run streamlit_app.py`."""

from geo_es.app.main import run

run()
