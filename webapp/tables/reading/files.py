"""Opens CSV files, workbooks, zips and folders, and gives their cells as they stand."""

import zipfile
import zlib
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path, PurePosixPath

from django.utils.translation import gettext as _

from webapp.tables.reading.csv_files import read_csv
from webapp.tables.reading.sheets import Sheet, UnreadableError
from webapp.tables.reading.workbooks import read_workbook

MEGABYTE = 2**20
MOST_BYTES = 50 * MEGABYTE
MOST_UNPACKED_BYTES = 200 * MEGABYTE
MOST_ZIP_ENTRIES = 1000
TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")
OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"
ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError)

File = tuple[str, bytes]


def files_at(path: Path) -> Iterator[File]:
    """One file, or a folder's table files."""
    paths = [path]
    if path.is_dir():
        paths = sorted(found for found in path.iterdir() if _is_table_file(found.name))
    for found in paths:
        with found.open("rb") as file:
            yield found.name, file.read(MOST_BYTES + 1)


def open_file(name: str, content: bytes, in_zip: bool = False) -> list[Sheet]:
    if len(content) > MOST_BYTES:
        raise UnreadableError(name, _("The file is over %d MB.") % (MOST_BYTES // MEGABYTE))
    if content.startswith(OLD_EXCEL_MARK) or name.lower().endswith(".ods"):
        advice = _("This kind of workbook cannot be read. Save it as .xlsx, with no password.")
        raise UnreadableError(name, advice)
    if not content.startswith(b"PK\x03\x04"):
        return [read_csv(name, content)]
    try:
        with zipfile.ZipFile(BytesIO(content)) as archive:
            _check_size(name, archive)
            if "xl/workbook.xml" in archive.namelist():
                return read_workbook(name, content, archive)
            if in_zip:
                raise UnreadableError(name, _("A zip inside a zip cannot be read."))
            return [sheet for file in _files_in(archive) for sheet in open_file(*file, in_zip=True)]
    except ZIP_ERRORS as error:
        raise UnreadableError(name, _("The file is damaged, or has a password.")) from error


def _check_size(name: str, archive: zipfile.ZipFile) -> None:
    entries = archive.infolist()
    unpacked = sum(entry.file_size for entry in entries)
    if len(entries) > MOST_ZIP_ENTRIES or unpacked > MOST_UNPACKED_BYTES:
        text = _("Unpacked, it is over %(size)d MB or %(count)d files.")
        limits = {"size": MOST_UNPACKED_BYTES // MEGABYTE, "count": MOST_ZIP_ENTRIES}
        raise UnreadableError(name, text % limits)


def _files_in(archive: zipfile.ZipFile) -> Iterator[File]:
    for entry in archive.infolist():
        name = PurePosixPath(entry.filename.replace("\\", "/")).name
        if not entry.is_dir() and _is_table_file(name):
            yield name, archive.read(entry)


def _is_table_file(name: str) -> bool:
    """Excel's lock files start with ~$, and those of macOS with a dot."""
    return name.lower().endswith(TABLE_SUFFIXES) and not name.startswith((".", "~$"))
