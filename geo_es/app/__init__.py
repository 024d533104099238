"""The Streamlit pages: the only part that imports Streamlit."""
