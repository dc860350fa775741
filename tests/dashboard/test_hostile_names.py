"""A planner's text stays text on every page, whatever language it looks like."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

from dockline import samples
from dockline.workspace.shelf import SAVED_PLANS
from tests.dashboard.driving import click, go_to, map_of, settle
from tests.workspace.work import plan_for

NAMES = [
    "<img src=planted onerror=alert(1)>",
    "![a](planted) [b](planted) <a href=planted>c</a>",
    "{{7*7}} ${alert(1)} `+alert(1)+` %{x}",
    "=1+2 **bold** _it_ ~~no~~ $x^2$ \\",
    ":red[r] :smile: :material/home: :streamlit:",
    "www.planted.test http://planted.test a@planted.test",
    "# a -> b <- c -- d >= e <= f ~= g &amp;",
    "</script><script>alert(1)</script> نانوایی",
]
TITLE = "![a](planted) <img src=planted onerror=alert(1)> $x^2$ {{7*7}}"
LIVE = '[src*="planted"], [href*="planted"], [onerror], .katex'


@pytest.fixture
def page(server, visit, monkeypatch):
    """On the Saved page, with a plan under each name, of a scenario that is full of them."""
    monkeypatch.setenv("DOCKLINE_DATA", str(server.data_folder))
    sample = samples.load("Eight shops")
    scenario = replace(
        sample,
        name=TITLE,
        retailers=tuple(
            replace(retailer, id=name, name=name)
            for retailer, name in zip(sample.retailers, NAMES, strict=True)
        ),
        fleet=tuple(replace(v, name=n) for v, n in zip(sample.fleet, NAMES, strict=False)),
    )
    for name in NAMES:
        SAVED_PLANS.save(name, plan_for(scenario, stops_a_route=2), replace=True)
    SAVED_PLANS.save(TITLE, plan_for(scenario), replace=True)
    yield visit(f"{server.url}/saved")
    for name in [*NAMES, TITLE]:
        SAVED_PLANS.delete(name)


def shown(locator):
    return [text.replace("\u2060", "") for text in locator.all_inner_texts()]


def check_inert(page):
    settle(page)
    for frame in page.frames:
        assert frame.locator(LIVE).evaluate_all("all => all.map(e => e.outerHTML)") == []


def test_names_show_as_written_and_run_nowhere(page):
    alarms = []
    page.on("dialog", lambda dialog: (alarms.append(page.url), dialog.dismiss()))
    page.on("request", lambda sent: "planted" in sent.url[:80] and alarms.append(sent.url))
    expect(page.get_by_role("heading", name="Scenarios")).to_be_visible()
    assert set(NAMES) <= set(shown(page.locator("strong")))
    page.get_by_role("button", name="Compare", exact=True).first.click()
    expect(page.get_by_role("heading", name="Compare")).to_be_visible()
    go_to(page, "Saved")
    page.get_by_role("button", name="Open", exact=True).nth(1).click()
    for number, name in enumerate(NAMES):
        map_of(page).locator(".dl-pin").nth(number).hover()
        expect(map_of(page).locator(".leaflet-tooltip").last).to_contain_text(name)
    assert shown(page.locator("h1")) == [TITLE]

    titles = page.get_by_test_id("stSidebarNavLink").locator("p").all_inner_texts()
    assert {"Scenario", "Compare", "Adjust"} <= set(titles)
    for title in titles:
        go_to(page, title)
        check_inert(page)
        for tab in page.get_by_role("tab").all_inner_texts():
            page.get_by_role("tab", name=tab, exact=True).click()
            check_inert(page)
    go_to(page, "Saved")
    page.get_by_role("button", name="Copy").first.click()
    page.get_by_role("textbox", name="New name").fill(NAMES[1])
    click(page, "Copy it")
    assert NAMES[1] in shown(page.get_by_role("dialog").get_by_test_id("stAlert"))[0]
    assert alarms == []
