"""`millplan backup`."""

import sys
from argparse import Namespace

from webapp.cli.main import BAD_INPUT
from webapp.operations.backups import BackupError, write_backup


def run(options: Namespace) -> int:
    try:
        rows = write_backup(options.file)
    except (BackupError, OSError) as error:
        print(f"{options.file} was not written. {error}", file=sys.stderr)
        return BAD_INPUT
    print(f"{options.file} is written (rows: {rows:,}). It has everyone's data: keep it private.")
    return 0
