from collections.abc import Iterator
from typing import Any

from django.core.management import BaseCommand

from webapp.tables.schema import Table, row_tables, settings_groups
from webapp.tables.writing.guide import meaning, what_it_takes

INTRODUCTION = """\
# Tables and settings

<!-- Written by `python manage.py table_reference`. Edit the models, not this page. -->

Each table is a CSV file or a sheet of that name. Columns in **bold** must be filled; the others may
be blank or absent. A blank limit means none, and a blank cost or time means zero.

## `settings`

Two columns, `setting` and `value`, with a row for each setting that is given."""


class Command(BaseCommand):
    help = "Prints docs/tables.md from the models."

    def handle(self, *arguments: Any, **options: Any) -> None:
        parts = [INTRODUCTION]
        for group in settings_groups():
            parts += [f"### {group.label}", "\n".join(_columns(group, "Setting"))]
        for table in row_tables().values():
            key = " + ".join(f"`{name}`" for name in table.key)
            about = f"{table.help_text} Key: {key}."
            if grid := table.grid:
                about += f" Also a [grid](files.md#grids): `{grid.down}` by `{grid.across}`."
            parts += [f"## `{table.name}`", about]
            parts.append("\n".join(_columns(table, "Column")))
        self.stdout.write("\n\n".join(parts))


def _columns(table: Table, heading: str) -> Iterator[str]:
    yield f"| {heading} | Takes | Meaning |\n|---|---|---|"
    for name, column in table.columns.items():
        shown = f"**`{name}`**" if column.required else f"`{name}`"
        yield f"| {shown} | {what_it_takes(column)} | {meaning(column).replace('|', '&#124;')} |"
