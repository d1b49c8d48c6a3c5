"""`millplan restore`."""

import sys
from argparse import Namespace

from webapp.cli.main import BAD_INPUT
from webapp.operations import backups, damage
from webapp.operations.upgrading import backup_path


def run(options: Namespace) -> int:
    try:
        steps = backups.checked_steps(options.file)
        if damage.is_damaged():
            if not options.replace:
                raise backups.BackupError(damage.ADVICE)
            print(f"The database was damaged, and is moved to {damage.set_aside()}.")
        elif backups.has_accounts():
            if not options.replace:
                raise backups.BackupError("This database is in use. Add --replace to overwrite it.")
            former = backup_path("before-restore", "zip")
            backups.write_backup(former)
            print(f"What the database held is in {former}.")
    except (backups.BackupError, OSError) as error:
        print(f"{options.file} was not restored. {error}", file=sys.stderr)
        return BAD_INPUT
    backups.restore_backup(options.file, steps)
    print(f"{options.file} is restored.")
    return 0
