"""The tour of the demo mill, followed by its own links."""

from playwright.sync_api import expect

from tests.system.steps import click, follow, press


def plan(page):
    page.get_by_label("Time to search").select_option(label="3 seconds")
    press(page, "Plan")
    page.wait_for_selector(".gantt[data-drawn]")


def tell(page):
    """From the demo mill's overview."""
    answer = page.locator(".answer").first
    follow(page, "Choose the mix")
    press(page, "Plan")
    expect(answer).to_contain_text("The best mix sells")

    follow(page, "Schedule the looms")
    plan(page)
    expect(answer).to_contain_text("than planning by due date")
    expect(answer).not_to_contain_text("could not be planned")

    follow(page, "Cut the dye lots")
    expect(page.locator(".notice.warning")).to_have_count(0)
    press(page, "Add these lots")
    follow(page, "Schedule the dye house")
    plan(page)
    expect(answer).not_to_contain_text("could not be planned")

    for step in ("Publish the loom plan", "Publish the dye plan"):
        follow(page, step)
        press(page, "Publish")
        expect(page.get_by_text("is now the current one")).to_be_visible()

    follow(page, "Report a breakdown")
    click(page.get_by_role("link", name="A01"))
    page.get_by_label("Hours from now").fill("72")
    press(page, "Machine down")
    expect(page.get_by_role("heading", name="Down until")).to_be_visible()

    follow(page, "Re-plan the looms")
    expect(page.locator(".tiles")).to_contain_text("A01")
    page.get_by_label("Time to search").select_option(label="3 seconds")
    press(page, "Re-plan")
    follow(page, "See what moved")
    page.get_by_role("searchbox").fill("A01")
    expect(page.locator("#listing")).to_contain_text("A01")
    follow(page, "Publish…")
    press(page, "Publish")

    follow(page, "Re-plan the dye house")
    page.get_by_label("Time to search").select_option(label="3 seconds")
    press(page, "Re-plan")
    follow(page, "Publish…")
    press(page, "Publish")

    follow(page, "Promise a rush order")
    click(page.locator(".offer").last.get_by_role("button").first)
    expect(page.get_by_text("Order N0001 is booked")).to_contain_text("Dye plan")
    expect(page.locator(".next-step")).to_have_count(0)
