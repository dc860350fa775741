import streamlit as st

from pages.parts import session

st.title(session.scenario().name)
