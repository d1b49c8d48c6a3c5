"""An order book reads the same however it is written, and no file ends in a traceback."""

import csv
import io
import random
import zipfile
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from pathlib import Path

import pytest

from tests import samples
from tests.files.books import KINDS, book, csv_file, read, rows, told, zipped

PRODUCTS = ["00120", "2106", "Brim-Aço", "SARJA 3/1"]
SHADES = ["Azul céu", "Limão; claro", 'Verde "água"', "=Cru", "Maçã, vermelha", None]
HEADINGS = {
    "code": ["code", "CODE", "Código", "Nº do pedido", " Pedido "],
    "product": ["product", "Produto", "Cód. Artigo", "PRODUCT"],
    "quantity": ["quantity", "Quantity (m)", "Qtde", "Quantidade [m]"],
    "due": ["due", "Due", "Entrega", "Dt. de entrega"],
    "value": ["value", "Value (EUR)", "Valor (R$)", "Valor R$"],
    "shade": ["shade", "Shade", "Cor"],
    "for_stock": ["for_stock", "For stock", "Para estoque"],
}
YES_OR_NO = {"yes": ["yes", "Sim", "S", "TRUE", "x"], "no": ["no", "Não", "N", "FALSO", "0"]}
MONTHS = "jan fev mar abr mai jun jul ago set out nov dez".split()  # noqa: SIM905
DATE_STYLES = [
    lambda day: day.isoformat(),
    lambda day: f"{day:%d/%m/%Y}",
    lambda day: f"{day.month}/{day.day}/{day.year}",
    lambda day: f"{day:%d.%m.%y}",
    lambda day: f"{day:%Y%m%d}",
    lambda day: f"{day.day}-{MONTHS[day.month - 1]}-{day.year}",
    lambda day: str((day - date(1899, 12, 30)).days),
]


def order_book(dice):
    """Its first row can be read only one way, and so tells the file's style."""
    orders = [
        {
            "code": f"{number:05}",
            "product": dice.choice(PRODUCTS),
            "quantity": Decimal(dice.randrange(1, 10**7)) / dice.choice([1, 10, 1000]),
            "due": date(2027, 1, 1) + timedelta(days=dice.randrange(700)),
            "value": dice.choice([None, Decimal(dice.randrange(10**9)) / 100]),
            "shade": dice.choice(SHADES),
            "for_stock": dice.choice(["yes", "no", None]),
        }
        for number in range(dice.randint(2, 8))
    ]
    orders[0] |= {"quantity": Decimal("13.75"), "due": date(2027, 3, 25), "shade": "Algodão cru"}
    return orders


@dataclass
class Habits:
    """How one person writes a file."""

    dice: random.Random

    def __post_init__(self):
        dice = self.dice
        self.kind = dice.choice(["csv", "csv", "csv", *KINDS])
        self.mark, grouping = dice.choice([".,", ",."])
        self.grouping = dice.choice(["", grouping, "\N{NO-BREAK SPACE}"])
        self.date_style = dice.choice(DATE_STYLES)
        self.has_real_cells = self.kind != "csv" and dice.random() < 0.7

    def cell(self, name, value):
        if value is None:
            return ""
        if self.has_real_cells and isinstance(value, Decimal | date):
            return float(value) if isinstance(value, Decimal) else value
        if self.has_real_cells and name in ("code", "product") and value.isdigit():
            return (int(value), "0" * len(value))
        space = self.dice.choice(["", "", " ", "\N{NO-BREAK SPACE}"])
        return f"{space}{self._text(name, value)}{space}"

    def _text(self, name, value):
        if isinstance(value, Decimal):
            text = f"{value:,f}".translate({ord(","): self.grouping, ord("."): self.mark})
            return self.dice.choice(["", "R$ ", "$"]) + text if name == "value" else text
        if isinstance(value, date):
            return self.date_style(value)
        if name == "for_stock":
            return self.dice.choice(YES_OR_NO[value])
        return (
            self.dice.choice([value, value.lower(), value.upper()]) if name == "product" else value
        )

    def file(self, orders):
        dice = self.dice
        names = [*HEADINGS, *dice.sample(["Vendedor", ""], dice.randint(0, 2))]
        dice.shuffle(names)
        lines = [
            [self.cell(n, order[n]) if n in order else n and "x" for n in names] for order in orders
        ]
        if dice.random() < 0.3:
            lines.insert(dice.randrange(len(lines)), [""] * len(names))
        if dice.random() < 0.4:
            total = self.cell("quantity", sum(order["quantity"] for order in orders))
            lines.append([{"code": "Total", "quantity": total}.get(name, "") for name in names])
        title = [["Carteira de pedidos", *[""] * (len(names) - 1)], []][: dice.randint(0, 2)]
        lines = [*title, [dice.choice(HEADINGS.get(name, [name])) for name in names], *lines]
        name = dice.choice(["orders", "ORDERS", "Pedidos", "pedidos 2027-03-01", "Orders (1)"])
        if self.kind == "csv":
            return self._csv(name, lines)
        return dice.choice(
            [book(self.kind, {name: lines}), book(self.kind, {"Sheet1": lines}, name)]
        )

    def _csv(self, name, lines):
        dice, text = self.dice, io.StringIO()
        separator, line_end = dice.choice(",;\t"), dice.choice(["\n", "\r\n", "\r"])
        if dice.random() < 0.2:
            text.write(f"sep={separator}{line_end}")
        quoting = dice.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        writer = csv.writer(text, delimiter=separator, lineterminator=line_end, quoting=quoting)
        writer.writerows(lines)
        encodings = ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp850", "mac_roman"]
        return csv_file(name, text.getvalue(), dice.choice(encodings))


def test_an_order_book_reads_the_same_however_it_is_written():
    products = csv_file("products", "\n".join(["code", *PRODUCTS]))
    for seed in range(300):
        dice = random.Random(seed)
        orders = order_book(dice)
        file = Habits(dice).file(orders)
        found = [{name: row[name] for name in HEADINGS} for row in rows("orders", products, file)]
        for order in orders:
            order["due"] = datetime(*order["due"].timetuple()[:3], tzinfo=UTC) + timedelta(days=1)
        assert found == orders, seed


SPLINTERS = [b'"', b"\n", b";", b"\0", b"\xff", b"9" * 30, b"-", b"e999", b"NaN", b"<", b"%", b"."]


def mangled(content, dice):
    """Lengths are mostly kept, or a binary file would fail at its first offset."""
    content = bytearray(content)
    for _ in range(dice.randint(1, 4)):
        place = dice.randrange(len(content) + 1)
        new = dice.choice([*SPLINTERS, dice.randbytes(2), str(dice.randrange(100)).encode()])
        content[place : place + dice.choice([len(new)] * 5 + [0, 20])] = new
    return bytes(content)


def mangled_within(content, dice):
    """A damaged zip fails its checksum, so its parts are damaged before they are packed."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    name = dice.choice([name for name in parts if name.startswith(("xl/w", "xl/s", "content"))])
    return zipped(parts | {name: mangled(parts[name], dice)})


@pytest.mark.parametrize("kind", ["csv", *KINDS])
def test_a_mangled_file_ends_in_rows_or_in_a_named_fault(kind):
    if kind == "csv":
        sound = [(name, content) for name, content in samples.files()]
    elif kind == "xlsx":
        sheets = {name: list(csv.reader(text.splitlines())) for name, text in samples.TINY.items()}
        sound = [book(kind, sheets)]
    else:
        sound = [("plant", (Path(__file__).parent / f"saved/libreoffice.{kind}").read_bytes())]
    outcomes = set()
    for seed in range(100):
        dice, files = random.Random(seed), list(sound)
        place = dice.randrange(len(files))
        name, content = files[place]
        is_within = kind in ("xlsx", "ods") and seed % 4
        files[place] = (name, (mangled_within if is_within else mangled)(content, dice))
        preview = read(*files)
        assert preview.faults or preview.edits, seed
        assert all(f.place.file or "No table" in f.text for f in preview.faults), told(
            preview.faults
        )
        outcomes.add(bool(preview.edits))
    assert True in outcomes, "no file got as far as its rows"
