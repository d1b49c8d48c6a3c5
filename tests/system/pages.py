"""Finds the pages of a plant by its links, and what is wrong with each."""

from urllib.parse import parse_qsl, urlsplit

from axe_playwright_python.sync_playwright import Axe
from django.urls import resolve

AXE = Axe()
DOWNLOADS = {"download_plan", "download_table", "load_workbook", "blank_workbook", "printout"}
CHARTS_DRAWN = ":is([data-gantt], [data-figures], [data-views]):not([data-drawn]), #today > .muted"
LINKS = "() => [...document.links].map(link => link.href)"
# What sticks out of the window, and labels that their own boxes cut off.
CUT_OFF = """() => {
    const page = document.documentElement;
    const labels = 'button, .button, label, .badge, .tiles dd, h1, h2, #sidebar a';
    const cut = [...document.querySelectorAll(labels)].filter((label) =>
        label.checkVisibility() && label.clientWidth && label.scrollWidth > label.clientWidth + 1);
    const names = cut.map((label) => label.textContent.trim());
    return page.scrollWidth > page.clientWidth ? ['the page', ...names] : names;
}"""


def route_of(url):
    """None for a download."""
    parts = urlsplit(url)
    match, query = resolve(parts.path), dict(parse_qsl(parts.query))
    if match.url_name in DOWNLOADS or match.url_name.startswith("export") or "download" in query:
        return None
    return "-".join([match.url_name, *sorted(query.keys() & {"machine", "rescue"})])


def walk(page, home, kind_of=route_of):
    """Opens one page of each kind, and gives that kind."""
    waiting, seen = [home], {kind_of(home), None}
    for url in waiting:
        assert page.goto(url).ok, url
        page.wait_for_selector(CHARTS_DRAWN, state="detached")
        for link in page.evaluate(LINKS):
            if link.startswith(home) and kind_of(link) not in seen:
                seen.add(kind_of(link))
                waiting.append(link)
        yield kind_of(url)


def cut_off(page):
    return page.evaluate(CUT_OFF)


def serious_findings(page):
    return [
        f"{found['id']}: {found['nodes'][0]['html'][:200]}"
        for found in AXE.run(page).response["violations"]
        if found["impact"] in ("serious", "critical")
    ]
