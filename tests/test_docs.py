import io
import re
from pathlib import Path

from django.core.management import call_command

DOCS = Path(__file__).parent.parent / "docs"


def test_the_table_reference_is_what_the_models_say():
    written = io.StringIO()
    call_command("table_reference", stdout=written)
    assert (DOCS / "tables.md").read_text(encoding="utf-8") == written.getvalue()


def test_every_link_leads_to_a_page_and_a_heading():
    def anchors(page):
        headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
        return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}

    for page in [DOCS.parent / "README.md", *DOCS.glob("*.md")]:
        for name, anchor in re.findall(
            r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")
        ):
            target = page.parent / name if name else page
            assert target.is_file(), (page.name, name)
            assert not anchor or anchor in anchors(target), (page.name, anchor)
