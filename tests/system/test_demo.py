"""A newcomer's first hour, on a server that nobody has used."""

from playwright.sync_api import expect

from tests.system import pages, processes, story
from tests.system.steps import choose_language, create_first_account, press

COUNT_CLICKS = (
    "addEventListener('click', () => (localStorage.clicks = +(localStorage.clicks ?? 0) + 1))"
)


def test_the_first_gantt_chart_is_four_clicks_from_the_first_page(page, tmp_path):
    page.add_init_script(COUNT_CLICKS)
    with processes.server(tmp_path) as address:
        create_first_account(page, address)
        press(page, "Open the demo mill")
        story.follow(page, "Schedule the looms")
        story.plan(page)
        assert page.evaluate("localStorage.clicks") == "4"


def test_the_tour_and_then_each_kind_of_page_on_a_tablet_in_portuguese(signed_in):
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
