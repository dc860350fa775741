"""The dashboard's pages. Start it with `dockline`, or with `streamlit run app.py`."""

import streamlit as st

from pages.parts.frame import draw_frame, launch

if __name__ != "__main__":
    # The server imports this file once, as it starts, then runs it as a script for each view.
    app = st.App(__file__, lifespan=launch)
else:
    page = st.navigation(
        [
            st.Page("pages/plan.py", title="Today's plan", icon=":material/route:", default=True),
        ]
    )
    draw_frame()
    page.run()
