"""A newcomer's first hour in the demo mill."""

import pytest
from playwright.sync_api import expect

from tests.system import pages, story
from tests.system.steps import choose_language, follow, press

COUNT_CLICKS = """addEventListener("click", () => {
    sessionStorage.clicks = Number(sessionStorage.clicks ?? 0) + 1;
})"""


def test_the_first_gantt_chart_is_three_clicks_from_the_first_page(signed_in):
    page = signed_in
    page.add_init_script(COUNT_CLICKS)
    page.reload()
    press(page, "Open the demo mill")
    follow(page, "Schedule the looms")
    story.plan(page)
    assert page.evaluate("sessionStorage.clicks") == "3"


def test_the_tour_leads_from_the_mix_to_a_rush_order(signed_in):
    press(signed_in, "Open the demo mill")
    expect(signed_in.get_by_text("Synthetic data.")).to_be_visible()
    story.tell(signed_in)


@pytest.mark.slow
def test_each_kind_of_page_fits_a_tablet_in_portuguese_and_passes_axe(signed_in):
    page = signed_in
    press(page, "Open the demo mill")
    expect(page.get_by_text("Synthetic data.")).to_be_visible()
    home = page.url
    story.tell(page)

    choose_language(page, "pt-br")
    page.set_viewport_size({"width": 820, "height": 1100})
    faults = {
        kind: pages.cut_off(page) + pages.serious_findings(page) for kind in pages.walk(page, home)
    }
    assert {"draft", "history", "tablet-machine", "why_late"} < faults.keys()
    assert {kind: found for kind, found in faults.items() if found} == {}
