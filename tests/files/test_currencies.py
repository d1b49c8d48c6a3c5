"""Sums in a currency that is not the plant's."""

import pytest

from tests.files.books import book, csv_file, ods_of, read, told

FOREIGN = "It is in {}, but the plant's currency is {}. It is not converted."


def notes(currency, *files):
    preview = read(*files, overrides={"currency": currency})
    assert told(preview.faults) == []
    return told(preview.notes)


@pytest.mark.parametrize(
    ("text", "row", "theirs"),
    [
        ("code,Price (USD)\nA,12\n", 1, "USD"),
        ("code,Price USD\nA,12\n", 1, "USD"),
        ("code,Price £\nA,12\n", 1, "£"),
        ("code,price\nA,€1\nB,$12.00\nC,$13.00\n", 3, "$"),
        ("code,Price (EUR)\nA,12 BRL\n", 2, "BRL"),
    ],
)
def test_a_foreign_currency_is_pointed_out_once(text, row, theirs):
    told = f"products.csv, row {row}, column price: " + FOREIGN.format(theirs, "EUR")
    assert notes("EUR", csv_file("products", text)) == [told]


@pytest.mark.parametrize(
    ("ours", "theirs", "is_foreign"),
    [
        ("EUR", "€", False),
        ("€", "EUR", False),
        ("euro", "€", False),
        ("R$", "BRL", False),
        ("brl", "R$", False),
        ("Cr$", "Cr$", False),
        ("USD", "$", False),
        ("$", "US$", False),
        ("MXN", "$", False),
        ("$", "ARS", False),
        ("TRY", "₺", False),
        ("", "USD", False),
        ("R$", "$", True),
        ("Cr$", "R$", True),
        ("MXN", "US$", True),
        ("$", "€", True),
    ],
)
def test_a_currency_has_several_spellings(ours, theirs, is_foreign):
    file = csv_file("products", f"code,price\nA,{theirs} 12\n")
    assert len(notes(ours, file)) == is_foreign


def test_two_spellings_are_not_several_currencies():
    assert notes("", csv_file("products", "code,price\nA,R$ 5\nB,6 BRL\n")) == []


@pytest.mark.parametrize("kind", ["xlsx", "xls"])
@pytest.mark.parametrize(
    ("pattern", "theirs"),
    [
        ('"$"#,##0.00', "$"),
        ("[$R$-416] #,##0.00", "R$"),
        ("#,##0.00 [$€-407]", ""),
        ("[$-409]#,##0.00_$", ""),
    ],
)
def test_a_cells_format_states_its_currency(kind, pattern, theirs):
    file = book(kind, {"products": [["code", "price"], ["A", 1], ["B", (12.5, pattern)]]})
    expected = [f"row 3, column price: {FOREIGN.format(theirs, 'EUR')}"] if theirs else []
    assert [note.split(", ", 2)[2] for note in notes("EUR", file)] == expected


def test_so_does_an_open_document_cell():
    def row(*cells):
        return f"<table:table-row>{''.join(cells)}</table:table-row>"

    text = "<table:table-cell><text:p>{}</text:p></table:table-cell>".format
    money = 'office:value-type="currency" office:currency="USD" office:value="12"'
    rows = row(text("code"), text("price")) + row(text("A"), f"<table:table-cell {money}/>")
    file = ("plant.ods", ods_of(f'<table:table table:name="products">{rows}</table:table>'))
    [note] = notes("EUR", file)
    assert note.endswith("row 2, column price: " + FOREIGN.format("USD", "EUR"))


def test_the_currency_that_the_import_sets_counts_and_so_do_its_settings(mill):
    mill.load([csv_file("settings", "setting,value\ncurrency,USD\n")])
    products = csv_file("products", "code,Price (EUR)\nA,12\n")
    assert FOREIGN.format("EUR", "USD") in told(mill.preview([products]).context["notes"])[0]
    settings = csv_file("settings", "setting,value\ncurrency,€\nstyle_change_cost,$50\n")
    assert told(mill.preview([products, settings]).context["notes"]) == [
        "settings.csv, row 3, column value: " + FOREIGN.format("$", "€")
    ]
