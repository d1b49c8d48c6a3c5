from datetime import UTC, datetime
from decimal import Decimal

from tests.web.plants import text_of


def save(mill, fields=None, **changes):
    fields = fields or mill.open_settings()
    named = {next(f for f in fields if f.endswith(f"-{n}")): value for n, value in changes.items()}
    return mill.post("settings", **{**fields, **named})


def test_settings_are_saved(empty):
    save(empty, setup_crews="3", tie_in_hours="0.25")
    settings = empty.snapshot().settings
    assert (settings["setup_crews"], settings["tie_in_hours"]) == (3, Decimal("0.25"))


def test_one_bad_setting_saves_none(mill):
    before = mill.snapshot()
    page = text_of(save(mill, name="Other", setup_crews="0", time_zone="Sao Paulo"))
    assert "the least is 1" in page
    assert "not a time zone" in page
    assert mill.snapshot() == before


def test_a_stale_save_is_caught(mill):
    opened = mill.open_settings()
    save(mill, tie_in_hours="1")
    assert "Tie-in (hours): blank → 1" in text_of(save(mill, opened, setup_crews="2"))


def test_a_new_time_zone_keeps_the_clock_readings(mill):
    save(mill, time_zone="America/Sao_Paulo")
    assert mill.snapshot().settings["start"] == datetime(2027, 3, 1, 3, tzinfo=UTC)
    assert mill.rows("orders")[0]["due"] == datetime(2027, 3, 1, 15, tzinfo=UTC)
    assert "1 Mar 2027, 12:00" in text_of(mill.get("rows", "orders"))


def test_an_open_form_is_read_in_the_style_in_which_it_was_shown(mill):
    mill.edit("orders", "O1", quantity="550.125")
    row_id, fields = mill.open_row("orders", "O1")
    save(mill, locale="pt_BR")
    mill.post("edit_row", "orders", row_id, **{**fields, "value": "2.500"})
    row = mill.rows("orders")[0]
    assert (row["quantity"], row["value"]) == (Decimal("550.125"), Decimal("2.5"))


def test_forms_and_pages_follow_the_plants_number_style(mill):
    save(mill, locale="pt-BR")
    mill.edit("orders", "O1", quantity="1.500,25")
    assert mill.rows("orders")[0]["quantity"] == Decimal("1500.25")
    assert "1.500,25" in text_of(mill.get("rows", "orders"))
    assert "Use a decimal comma" in text_of(mill.edit("orders", "O1", quantity="13.75"))
