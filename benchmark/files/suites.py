"""A synthetic order book, uploaded, previewed and imported through the pages."""

import csv
import io
import random
import re
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date, timedelta
from pathlib import Path

import psutil
import xlsxwriter

from benchmark.command import Figures, Suite
from benchmark.site import serving

SIZES = (5_000, 15_000, 50_000)
TARGET_SECONDS = 15
PRODUCTS = [f"T{number:04}" for number in range(400)]
CUSTOMERS = [f"C{number:03}" for number in range(150)]
HEADINGS = ["Pedido", "Artigo", "Cliente", "Qtde (m)", "Entrega", "Valor (R$)"]

Order = tuple[str, str, str, float, date, float]


def order_book(size: int) -> list[Order]:
    dice = random.Random(size)
    return [
        (
            f"{number:07}",
            dice.choice(PRODUCTS),
            dice.choice(CUSTOMERS),
            dice.randrange(1_000, 200_000) / 10,
            date(2027, 1, 1) + timedelta(days=dice.randrange(365)),
            dice.randrange(100_000, 30_000_000) / 100,
        )
        for number in range(size)
    ]


def as_csv(orders: list[Order]) -> bytes:
    """As a Brazilian Excel saves it."""
    text, marks = io.StringIO(), str.maketrans(",.", ".,")
    writer = csv.writer(text, delimiter=";")
    writer.writerow(HEADINGS)
    for *names, metres, due, value in orders:
        quantity, money = (f"{number:,.2f}".translate(marks) for number in (metres, value))
        writer.writerow([*names, quantity, f"{due:%d/%m/%Y}", money])
    return text.getvalue().encode("cp1252")


def as_workbook(orders: list[Order]) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "dd/mm/yyyy"}) as workbook:
        sheet = workbook.add_worksheet()
        for row, cells in enumerate([HEADINGS, *orders]):
            sheet.write_row(row, 0, cells)
    return content.getvalue()


@contextmanager
def watching_memory() -> Iterator[list[int]]:
    """Readings of the server's, which is this process's only child."""
    [server] = psutil.Process().children()
    readings, done = [server.memory_info().rss], threading.Event()

    def watch() -> None:
        while not done.wait(0.02):
            readings.append(server.memory_info().rss)

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield readings
    finally:
        done.set()
        watcher.join()


def measured(name: str, content: bytes, size: int) -> dict[str, str]:
    catalog = {"products": PRODUCTS, "customers": CUSTOMERS}
    plant = {table: [{"code": code} for code in codes] for table, codes in catalog.items()}
    with serving(plant) as visitor, watching_memory() as memory:
        started = time.monotonic()
        address, preview = visitor.upload("files/", name, content)
        previewed = time.monotonic()
        page = visitor.post(address, visitor.form_around(preview, ">Import</button>"))
        ended = time.monotonic()
    if not re.search(rf"of {size}\b", page):
        raise RuntimeError(f"{name}: the table does not hold {size} orders")
    megabytes = (max(memory) - memory[0]) / 2**20
    return {
        "File": name,
        "Orders": f"{size:,}",
        "Preview": f"{previewed - started:.1f} s",
        "Import": f"{ended - previewed:.1f} s",
        "Both": f"{ended - started:.1f} s",
        "Target": f"{TARGET_SECONDS} s" if size == max(SIZES) else "",
        "Per 1,000": f"{1000 * (ended - started) / size:.2f} s",
        "Added memory": f"{megabytes:.0f} MB",
        "Memory per 1,000": f"{1000 * megabytes / size:.1f} MB",
    }


def imports(_instances: Path | None) -> Figures:
    writers: dict[str, Callable[[list[Order]], bytes]] = {"csv": as_csv, "xlsx": as_workbook}
    for kind, write in writers.items():
        for size in SIZES:
            yield measured(f"pedidos.{kind}", write(order_book(size)), size)


SUITES: dict[str, Suite] = {"import": imports}
