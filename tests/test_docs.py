import io
from pathlib import Path

from django.core.management import call_command

DOCS = Path(__file__).parent.parent / "docs"


def test_the_table_reference_is_what_the_models_say():
    written = io.StringIO()
    call_command("table_reference", stdout=written)
    assert (DOCS / "tables.md").read_text(encoding="utf-8") == written.getvalue()
