import openpyxl
from playwright.sync_api import expect

from tests import samples
from tests.system.conftest import PATIENCE
from tests.system.delays import hold_back
from tests.system.steps import (
    PASSWORD,
    add_row,
    follow,
    go_to,
    press,
    save_row,
    sign_in,
    start_plan,
)

PLOT = "document.querySelector('.gantt .plot')"


def view(page):
    return [moment.replace(" ", "T") for moment in page.evaluate(f"{PLOT}.layout.xaxis.range")]


def drawn_looms(page):
    return page.locator(".gantt .ytick")


def test_from_an_example_to_a_downloaded_plan(signed_in, tmp_path):
    page = signed_in
    press(page, "Open Sperb order book")

    go_to(page, "Orders")
    page.get_by_role("searchbox").fill("R03")
    expect(page.locator("#rows tr")).to_have_count(1)
    press(page, "Edit R03")
    save_row(page, quantity="-1")
    expect(page.get_by_role("alert")).to_contain_text("too small")
    save_row(page, quantity="640")
    expect(page.locator("tr.saved")).to_contain_text("640")
    add_row(page, "Looms", code="W81", group="wide", picks_per_min="240")
    page.get_by_label("Select N34").check()
    press(page, "Delete selected")
    expect(page.get_by_text("1 row deleted.")).to_be_visible()

    start_plan(page, "10 minutes")
    expect(page.get_by_text("Searching for a better plan")).to_be_visible()
    expect(page.locator("#best-so-far")).to_contain_text("Cr$ 1")
    press(page, "Stop and keep the best plan")
    expect(page.get_by_text("less than planning by due date")).to_be_visible()

    page.wait_for_selector(".gantt[data-drawn]")
    assert drawn_looms(page).count() < 40, "only what is in view is drawn"
    page.locator(".viewport").evaluate("box => box.scrollTop = box.scrollHeight")
    expect(drawn_looms(page).last).to_have_text("W81")
    whole = view(page)
    press(page, "Zoom in")
    samples.wait_for(lambda: view(page)[0] > whole[0])
    zoomed = view(page)
    page.locator(".viewport").hover(position={"x": 600, "y": 200})
    page.mouse.down()
    page.locator(".viewport").hover(position={"x": 400, "y": 200}, force=True)
    page.mouse.up()
    samples.wait_for(lambda: view(page)[0] > zoomed[0])
    page.locator("[data-search]").fill("R15")
    samples.wait_for(lambda: page.evaluate(f"{PLOT}.layout.yaxis.tickvals.length") <= 2)
    assert set(page.evaluate(f"{PLOT}.data[0].customdata")) >= {"R15"}

    follow(page, "Setup plan")
    expect(page.locator("#listing")).to_contain_text("Style change")
    with page.expect_download() as download:
        follow(page, "Download workbook")
    download.value.save_as(tmp_path / "plan.xlsx")
    runs = list(openpyxl.load_workbook(tmp_path / "plan.xlsx")["Runs"].values)[1:]
    assert sum(run[3] for run in runs if run[1] == "R03") == 640
    assert "N34" not in {run[0] for run in runs}

    start_plan(page, kind="Rough cut")
    expect(page.locator("[data-figures][data-drawn]")).to_contain_text("This plan:")


def test_a_plant_of_ones_own_in_another_zone_with_markup_for_names(signed_in):
    page, name = signed_in, "<b>x</b>"
    follow(page, "New plant")
    expect(page.get_by_label("Time zone")).to_have_value("Europe/Berlin")
    page.get_by_label("Plant name").fill("Mine")
    page.get_by_label("Time zone").fill("America/Sao_Paulo")
    press(page, "Create plant")

    dialogs = []
    page.on("dialog", lambda dialog: dialogs.append(dialog.message))
    go_to(page, "Products")
    press(page, "Add a row")
    page.locator("tr.editing [name=code]").fill("First")
    press(page, "Save and add another")
    expect(page.locator("#next-step")).to_have_text("Fabrics")
    expect(page.locator("tr.editing [name=code]")).to_have_value("")
    assert dialogs == []

    go_to(page, "Import and export")
    files = samples.files(
        settings="setting,value\nstart,2027-03-01 08:00\n",
        looms=f"code,group,picks_per_min\n{name},w,100\n",
        orders=None,
    )
    uploads = [{"name": file, "mimeType": "text/csv", "buffer": content} for file, content in files]
    page.locator("[type=file]").set_input_files(uploads)
    press(page, "Preview the import")
    press(page, "Import")
    add_row(page, "Orders", code=name, product="A", quantity="10", due="2027-03-05")

    start_plan(page)
    page.wait_for_selector(".gantt[data-drawn]")
    expect(drawn_looms(page)).to_have_text([name])
    page.locator(".viewport").hover(position={"x": 400, "y": 62})
    hover = page.locator(".hoverlayer")
    expect(hover).to_contain_text(f"{name} · {name}")
    expect(hover).to_contain_text("Mon 1 Mar, 08:00 – Mon 1 Mar, 18:00")


def test_a_manager_reads_the_mix_asks_what_if_and_orders_for_stock(signed_in):
    page = signed_in
    press(page, "Open Sperb catalog")
    go_to(page, "Product mix")
    press(page, "Plan")
    expect(page.get_by_text("net profit of Cr$ 3,731,380")).to_be_visible()

    follow(page, "Margins")
    expect(page.locator("[data-figures][data-drawn]")).to_have_count(4)
    page.get_by_label("Aim for a margin of").fill("0")
    # 2106 costs 60.70, of which 11.69% of its price of 60 is selling: 53.69 ÷ 0.8831.
    expect(page.get_by_role("row", name="2106")).to_contain_text("60.80")

    follow(page, "Where to invest")
    expect(page.locator("[data-figures][data-drawn]")).to_contain_text("Now: 80")

    follow(page, "What if")
    page.get_by_label("wide looms").fill("81")
    # 199 picks a minute for 600 hours, at 0.0165858 each, less the selling cost of the new metres.
    expect(page.locator("#outcome")).to_contain_text("would rise by Cr$ 96,99")

    follow(page, "Plan")
    follow(page, "Make stock orders…")
    press(page, "Add these orders")
    expect(page.get_by_text("47 stock orders added")).to_be_visible()
    go_to(page, "Loom plan")


def test_what_was_typed_outlives_a_lapsed_session(signed_in, expected_troubles):
    page = signed_in
    expected_troubles.append("401")
    press(page, "Open Sperb order book")
    go_to(page, "Orders")
    press(page, "Edit R01")
    page.context.clear_cookies(name="sessionid")
    save_row(page, quantity="777")
    expect(page.get_by_text("You are signed out")).to_be_visible()

    other_tab = page.context.new_page()
    other_tab.goto(page.url)
    other_tab.get_by_label("Username").fill("scheduler")
    other_tab.get_by_label("Password").fill(PASSWORD)
    press(other_tab, "Sign in")
    expect(other_tab.get_by_role("heading", level=1)).to_have_text("Orders")
    press(page, "Save")
    expect(page.locator("tr.saved")).to_contain_text("777")
    page.get_by_label("Select R01").check()
    press(page, "Delete selected")
    expect(page.get_by_text("1 row deleted.")).to_be_visible()


def test_a_finished_plan_is_asked_for_once_however_slowly_its_page_comes(signed_in):
    page, other_tab = signed_in, signed_in.context.new_page()
    press(page, "Open Sperb order book")
    start_plan(page, "10 minutes")
    other_tab.goto(page.url)
    # With no content, the browser stays on the old page, as it does while it waits.
    page.route(page.url, lambda route: route.fulfill(status=204))
    with page.expect_request(page.url):
        page.get_by_text("Searching for a better plan").wait_for()
        press(other_tab, "Stop and keep the best plan")
    asked_again = []
    page.on("request", lambda request: asked_again.append(request.url))
    page.wait_for_timeout(1500)  # three rounds of the poll
    assert asked_again == []


def test_goals_move_as_clicked_while_the_server_is_slow(signed_in):
    page = signed_in
    press(page, "Open Textile firm, two quarters")
    go_to(page, "Goals")
    goals = page.locator("#ranking ol strong")
    names = goals.all_text_contents()
    buttons = page.locator("#ranking ol [id^=down-]")
    first_move = hold_back(page, page.url, buttons.nth(0).click)
    buttons.nth(0).click()
    buttons.nth(3).click()
    first_move.continue_()
    expect(goals).to_have_text([names[place] for place in (1, 2, 0, 4, 3, *range(5, len(names)))])


def test_a_knitting_step_asks_before_it_discards_typed_limits(browser, address):
    with browser.new_context() as context:
        context.set_default_timeout(PATIENCE)
        page = context.new_page()
        sign_in(page, address)
        press(page, "Open the demo mill")
        page.goto(f"{page.url}knitting/steps/")
        least = page.get_by_label("Least to make").first
        least.fill("777")
        asked = []
        page.on("dialog", lambda dialog: (asked.append(dialog.message), dialog.dismiss()))
        page.locator("#accept-1").click()
        assert asked == ["Discard the limits that you typed and have not saved?"]
        expect(least).to_have_value("777")


def test_the_dye_house_plans_its_day_and_sends_a_lot_back(signed_in):
    page = signed_in
    press(page, "Open Sperb dye house")
    go_to(page, "Dye lots")
    page.get_by_label("Select 30", exact=True).check()
    press(page, "Failed: dye again")
    expect(page.get_by_text("Sent back for dyeing as 30-R1")).to_be_visible()

    go_to(page, "Dye plan")
    press(page, "Plan")
    expect(page.get_by_text("The last lot is out after 24 h")).to_be_visible()
    page.wait_for_selector(".gantt[data-drawn]")
    page.locator("[data-search]").fill("30-R1")
    expect(drawn_looms(page)).to_have_count(2)  # its vessel and its jigger


def test_rows_are_pasted_and_taken_back_in_portuguese(signed_in):
    page = signed_in
    press(page, "Open Sperb order book")
    page.locator(".account summary").click()
    press(page, "Português (Brasil)")
    go_to(page, "Pedidos")
    press(page, "Colar")
    page.locator("#pasted").fill("N1\t1103\t1.500\t03/04/2027\n")
    press(page, "Ver a prévia da importação")
    page.get_by_label("Números", exact=True).select_option(label="Vírgula decimal: 1.234,5")
    page.get_by_label("Datas", exact=True).select_option(label="Dia primeiro: 25/03/2027")
    press(page, "Ler de novo")
    press(page, "Importar")
    expect(page.locator("#rows tr").last).to_contain_text("3 abr 2027")
    follow(page, "Desfazer…")
    press(page, "Desfazer a importação")
    go_to(page, "Pedidos")
    expect(page.locator("#rows tr")).to_have_count(48)
