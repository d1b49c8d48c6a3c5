"""How much may be read. docs/files.md states these figures."""

from dataclasses import dataclass

MEGABYTE = 2**20
MOST_BYTES = 50 * MEGABYTE
MOST_ZIP_ENTRIES = 1000
MOST_ROWS = 200_000
MOST_COLUMNS = 2_000
MOST_CELLS = 4_000_000
MOST_FAULTS = 1000  # in one table; reading it stops there

# For all the files of an import together, since a zip can hold many that are each within bounds.
MOST_UNPACKED_BYTES = 200 * MEGABYTE
MOST_CELLS_IN_ALL = 8_000_000
MOST_BLANKS_IN_ALL = 20_000_000  # trailing cells and rows, which take time but no memory
CELLS_OF_A_BLANK_ROW = 6  # about what it takes in time


@dataclass
class Usage:
    """What the files of one import have taken so far."""

    unpacked_bytes: int = 0
    cells: int = 0
    blanks: int = 0
