"""Editing a plan on its chart, with a real mouse."""

import pytest
from playwright.sync_api import expect

from tests import samples
from tests.system.delays import hold_back, stop_the_clock
from tests.system.steps import follow, go_to, press, start_plan

# L1 and L2 weave a metre an hour, and N1 fits nothing. On two looms nobody is late.
PLANT = samples.TINY | {
    "looms": "code,group,picks_per_min,mounted_product\nL1,w,100,A\nL2,w,100,B\nN1,n,100,\n",
    "orders": samples.TINY["orders"]
    .replace("_day\n", "_day,max_looms\n")
    .replace("24\n", "24,1\n")
    .replace("240\n", "240,1\n"),
}
ASKING_FOR_NEWS = "**/draft/?version=*"
POINT = """([row, time]) => {
    const plot = document.querySelector('.gantt .plot');
    const { xaxis, yaxis } = plot._fullLayout;
    const { left, top } = plot.getBoundingClientRect();
    const across = xaxis._offset + xaxis.d2p(`2027-03-01 ${time}`);
    return [left + across, top + yaxis._offset + yaxis.d2p(row)];
}"""
BARS = """() => {
    const { customdata, y, base } = document.querySelector('.gantt .plot').data[0];
    return Object.fromEntries(customdata.map((name, n) => [name, [y[n], base[n].slice(11, 16)]]));
}"""


@pytest.fixture
def draft(signed_in, address, tmp_path):
    page = signed_in
    page.goto(f"{address}/plants/new/")
    page.get_by_label("Plant name").fill("Tiny")
    page.get_by_label("Time zone").fill("UTC")
    press(page, "Create plant")
    go_to(page, "Import and export")
    files = sorted(samples.folder(tmp_path / "plant", PLANT).iterdir())
    page.locator("[type=file]").set_input_files(files)
    press(page, "Preview the import")
    press(page, "Import")
    start_plan(page)
    follow(page, "Edit")
    shown(page, 0)
    return page


def shown(page, version):
    page.wait_for_selector(f"#draft[data-shown='{version}']")


def drag(page, source, target, on_the_way=lambda: None):
    page.mouse.move(*page.evaluate(POINT, source))
    page.mouse.down()
    page.mouse.move(*page.evaluate(POINT, target), steps=4)
    on_the_way()
    page.mouse.up()


def test_a_move_a_refusal_undo_and_a_pin_that_survives_reoptimising(draft):
    page, outcome = draft, draft.locator("#outcome")
    assert page.evaluate(BARS) == {"O1": [0, "00:00"], "O2": [1, "00:00"]}

    def fitting_looms_light_up():
        expect(page.locator(".overlay .fits")).to_have_count(2)
        expect(page.locator(".ghost.refused")).to_contain_text("N1")

    drag(page, (1, "02:00"), (2, "02:00"), fitting_looms_light_up)
    expect(outcome).to_contain_text("Not possible. Fabric B does not fit N1")
    expect(page.locator(".ghost")).to_have_count(0)

    # Two style changes put O1 six hours past its due time.
    drag(page, (1, "02:00"), (0, "02:00"))
    expect(outcome).to_contain_text("Cost: up by 6, to 6. Now late: O1.")
    shown(page, 1)
    assert page.evaluate(BARS) == {"O2": [0, "02:00"], "O1": [0, "08:00"]}
    page.keyboard.press("Control+z")
    shown(page, 2)
    assert page.evaluate(BARS) == {"O1": [0, "00:00"], "O2": [1, "00:00"]}
    press(page, "Redo")
    shown(page, 3)

    press(page, "Pin in time")
    shown(page, 4)
    drag(page, (0, "04:00"), (1, "04:00"))
    expect(outcome).to_contain_text("O2 is pinned in time on L1")
    page.get_by_label("Time to search").select_option(label="3 seconds")
    press(page, "Re-optimise")
    expect(page.get_by_text("Every planned order arrives on time.")).to_be_visible()
    page.wait_for_selector(".gantt[data-drawn]")
    assert page.evaluate(BARS) == {"O2": [0, "02:00"], "O1": [1, "02:00"]}


def test_two_people_edit_one_draft_one_of_them_by_keyboard(draft):
    first, second = draft, draft.context.new_page()
    second.route(ASKING_FOR_NEWS, lambda route: route.fulfill(status=204))
    second.goto(first.url)
    shown(second, 0)

    first.get_by_label("Order or machine").fill("O2")
    first.keyboard.press("Enter")
    first.get_by_label("Start, time of day").fill("05:00")
    first.keyboard.press("Enter")
    expect(first.locator("#outcome")).to_contain_text("Moved O2 to L2, 1 Mar 2027, 05:00")
    expect(first.locator("#chosen")).to_be_focused()

    drag(second, (0, "02:00"), (1, "02:00"))
    expect(second.locator("#outcome")).to_contain_text("Not done: scheduler has changed the draft")
    shown(second, 1)
    assert second.evaluate(BARS) == {"O1": [0, "00:00"], "O2": [1, "05:00"]}
    press(second, "Undo")
    expect(first.locator("#outcome")).to_contain_text("scheduler has just changed this draft")
    shown(first, 2)
    assert first.evaluate(BARS)["O2"] == [1, "00:00"]


def test_a_form_works_from_the_moment_that_it_appears(draft):
    page = draft
    stop_the_clock(page)
    page.get_by_label("Order or machine").fill("O2")
    page.keyboard.press("Enter")
    page.get_by_label("Start, time of day").fill("05:00")
    page.keyboard.press("Enter")
    expect(page.locator("#outcome")).to_contain_text("Moved O2 to L2, 1 Mar 2027, 05:00")


def test_a_drag_does_not_wait_for_news_of_colleagues(draft):
    page = draft
    hold_back(page, ASKING_FOR_NEWS)
    lit = page.locator(".overlay .fits")
    drag(page, (1, "02:00"), (0, "02:00"), lambda: expect(lit).to_have_count(2))
    expect(page.locator("#outcome")).to_contain_text("Moved O2 to L1")


def test_a_press_counts_while_the_forms_are_being_renewed(draft):
    page = draft
    page.mouse.click(*page.evaluate(POINT, (1, "02:00")))
    expect(page.locator("#chosen")).to_have_text("O2 · L2")
    renewal = hold_back(page, "**/draft/bar/*", lambda: press(page, "Pin in time"))
    edit = hold_back(page, page.url, lambda: press(page, "Free"))
    renewal.continue_()
    expect(page.get_by_role("button", name="Pin in time")).to_have_attribute("aria-pressed", "true")
    edit.continue_()
    shown(page, 2)
    expect(page.locator("#draft-side [name=version]")).to_have_value("2")
    expect(page.get_by_role("button", name="Free")).to_have_attribute("aria-pressed", "true")


def test_an_edit_that_waited_for_another_shows_its_own_outcome(draft):
    page = draft
    page.mouse.click(*page.evaluate(POINT, (1, "02:00")))
    expect(page.locator("#chosen")).to_have_text("O2 · L2")
    first = hold_back(page, page.url, lambda: press(page, "Pin in time"))
    press(page, "Pin to machine")
    first.continue_()
    expect(page.locator("#outcome")).to_contain_text("Pinned O2 to L2")


def test_a_finger_drags_only_the_bar_that_it_has_tapped(draft):
    page, screen = draft, draft.context.new_cdp_session(draft)
    screen.send("Emulation.setTouchEmulationEnabled", {"enabled": True})

    def touch(*places):
        points = [dict(zip("xy", page.evaluate(POINT, place), strict=True)) for place in places]
        for kind, point in zip(["touchStart", "touchMove", "touchMove"], points, strict=False):
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
        screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    upwards = [(1, "02:00"), (0.5, "02:00"), (0, "02:00")]
    touch(*upwards)
    touch(upwards[0])
    expect(page.locator("#chosen")).to_have_text("O2 · L2")
    shown(page, 0)
    touch(*upwards)
    expect(page.locator("#outcome")).to_contain_text("Moved O2 to L1")
    shown(page, 1)
