"""Opens CSV files, workbooks, zips and folders, and gives their cells as they stand."""

import lzma
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from io import BytesIO
from pathlib import Path, PurePosixPath

from django.utils.translation import gettext as _

from webapp.tables.edits import Fault
from webapp.tables.reading import limits
from webapp.tables.reading.csv_files import not_a_table, read_csv
from webapp.tables.reading.limits import MEGABYTE, MOST_BYTES
from webapp.tables.reading.sheets import Sheet, UnreadableError
from webapp.tables.reading.workbooks import read_workbook

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")
OLD_EXCEL_MARK, ZIP_MARK = b"\xd0\xcf\x11\xe0", b"PK\x03\x04"
ZIP_ERRORS = (
    *(zipfile.BadZipFile, zlib.error, lzma.LZMAError),
    *(EOFError, OSError, ValueError, NotImplementedError, RuntimeError),
)

File = tuple[str, bytes]


@dataclass
class Opened:
    sheets: list[Sheet] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)  # of the files that could not be opened


def files_at(path: Path) -> Iterator[File]:
    """One file, or a folder's table files."""
    paths = [path]
    if path.is_dir():
        paths = sorted(found for found in path.iterdir() if _is_table_file(found.name))
    for found in paths:
        with found.open("rb") as file:
            yield found.name, file.read(MOST_BYTES + 1)


def open_files(files: Iterable[File], code_pages: Mapping[str, str] | None = None) -> Opened:
    """`code_pages` are the user's, by file."""
    opener, opened = _Opener(code_pages or {}), Opened()
    for name, content in files:
        try:
            opened.sheets += opener.open(name, content)
        except UnreadableError as error:
            opened.faults.append(error.fault)
    return opened


class _Opener:
    def __init__(self, code_pages: Mapping[str, str]) -> None:
        self._code_pages = code_pages
        self._usage = limits.Usage()

    def open(self, name: str, content: bytes, in_zip: bool = False) -> list[Sheet]:
        """By what it holds, whatever its name ends in."""
        if len(content) > MOST_BYTES:
            raise UnreadableError(name, _("The file is over %d MB.") % (MOST_BYTES // MEGABYTE))
        if content.startswith(OLD_EXCEL_MARK):
            return read_workbook("xls", name, content, self._usage)
        if not content.startswith(ZIP_MARK):
            return [read_csv(name, content, self._usage, self._code_pages.get(name, ""))]
        try:
            with zipfile.ZipFile(BytesIO(content)) as archive:
                return self._open_zip(name, content, archive, in_zip)
        except ZIP_ERRORS as error:
            raise UnreadableError(name, _("The file is damaged, or has a password.")) from error

    def _open_zip(
        self, name: str, content: bytes, archive: zipfile.ZipFile, in_zip: bool
    ) -> list[Sheet]:
        self._check_size(name, archive)
        parts = set(archive.namelist())
        if "xl/workbook.xml" in parts:
            return read_workbook("xlsx", name, content, self._usage)
        if {"content.xml", "META-INF/manifest.xml"} <= parts:
            return read_workbook("ods", name, content, self._usage)
        if "xl/workbook.bin" in parts:
            raise UnreadableError(name, _("An .xlsb workbook cannot be read. Save it as .xlsx."))
        if "[Content_Types].xml" in parts:
            raise not_a_table(name)
        if in_zip:
            raise UnreadableError(name, _("A zip inside a zip cannot be read."))
        return [sheet for file in _files_in(archive) for sheet in self.open(*file, in_zip=True)]

    def _check_size(self, name: str, archive: zipfile.ZipFile) -> None:
        entries = archive.infolist()
        unpacked = self._usage.unpacked_bytes + sum(entry.file_size for entry in entries)
        if len(entries) > limits.MOST_ZIP_ENTRIES or unpacked > limits.MOST_UNPACKED_BYTES:
            text = _("Unpacked, it is over %(size)d MB or %(count)d files.")
            size = limits.MOST_UNPACKED_BYTES // MEGABYTE
            raise UnreadableError(name, text % {"size": size, "count": limits.MOST_ZIP_ENTRIES})
        self._usage.unpacked_bytes = unpacked


def _files_in(archive: zipfile.ZipFile) -> Iterator[File]:
    for entry in archive.infolist():
        name = PurePosixPath(entry.filename.replace("\\", "/")).name
        if _is_table_file(name) and not entry.is_dir():
            with archive.open(entry) as file:
                yield name, file.read(MOST_BYTES + 1)


def _is_table_file(name: str) -> bool:
    """Excel's lock files start with ~$, and those of macOS with a dot."""
    return name.lower().endswith(TABLE_SUFFIXES) and not name.startswith((".", "~$"))
