"""What a scheduler does in the browser."""

from playwright.sync_api import expect

PASSWORD = "warp-and-weft"


def click(control):
    """A click returns once the next page begins, and its controls work only once it has loaded."""
    control.click()
    control.page.wait_for_load_state()


def press(page, name):
    click(page.get_by_role("button", name=name, exact=True))


def follow(page, name):
    click(page.get_by_role("link", name=name, exact=True).first)


def go_to(page, name):
    follow(page.locator("#sidebar"), name)
    expect(page.get_by_role("heading", level=1)).to_have_text(name)


def create_first_account(page, address):
    page.goto(address)
    page.get_by_label("Username").fill("scheduler")
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password again").fill(PASSWORD)
    press(page, "Create account")


def sign_in(page, address):
    page.goto(address)
    if page.get_by_label("Password again").count():
        create_first_account(page, address)
    else:
        page.get_by_label("Username").fill("scheduler")
        page.get_by_label("Password").fill(PASSWORD)
        press(page, "Sign in")
    choose_language(page, "en")


def choose_language(page, code):
    page.locator(".account summary").click()
    with page.expect_navigation():
        page.locator(f".languages [value={code}]").click()


def start_plan(page, time_limit="3 seconds", kind="Loom by loom"):
    go_to(page, "Loom plan")
    page.get_by_label("Time to search").select_option(label=time_limit)
    page.get_by_label("Kind of plan").select_option(label=kind)
    press(page, "Plan")


def save_row(page, **fields):
    form = page.locator("tr.editing")
    for name, value in fields.items():
        form.locator(f"[name={name}]").fill(value)
    press(page, "Save")


def add_row(page, table, **fields):
    go_to(page, table)
    press(page, "Add a row")
    save_row(page, **fields)
    expect(page.locator("tr.saved")).to_be_visible()
