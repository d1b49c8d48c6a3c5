"""A name typed in another case is the same name, unless the plant uses both."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from webapp.plants.columns import Column, Row
from webapp.tables.edits import Fault, Place
from webapp.tables.reading.lines import Line
from webapp.tables.schema import Table, all_tables, definers
from webapp.tables.stored import Stored


def respell_typed(table: Table, typed: Row, before: Row, stored: Stored) -> tuple[Row, list[Fault]]:
    """The names that a form changes, as they are meant. A row's own code stays as it is typed."""
    names = {
        name: typed[name]
        for name, column in table.columns.items()
        if (column.uses or column.suggests) and typed[name] != before.get(name)
    }
    notes = Speller({table: [Line(Place(), names)]}, stored, {table: before}).respell()
    return names, notes


class Speller:
    def __init__(
        self,
        lines: Mapping[Table, list[Line]],
        stored: Stored,
        retyped: Mapping[Table, Row] | None = None,
    ) -> None:
        """`retyped` has the stored row that a form changes, whose old spellings do not count."""
        self._lines, self._stored, self._retyped = lines, stored, retyped or {}

    def respell(self) -> list[Fault]:
        """Changes the lines, and returns notes that say so."""
        columns = [(table, column) for table in self._lines for column in table.columns.values()]
        notes: list[Fault] = []
        for table, column in columns:
            if column.defines and self._written(table, column):
                respell = self._codes if table.key == (column.name,) else self._shared_names
                notes += self._apply(table, column, respell(table, column))
        for table, column in columns:
            if (column.uses or column.suggests) and not column.defines:
                notes += self._apply(table, column, self._references(table, column))
        return notes

    def _codes(self, table: Table, column: Column) -> dict[str, str]:
        """A row updates the stored one, unless its file has that too."""
        written = self._written(table, column)
        twins = _twins(written, self._held(table, column))
        return {name: twin for name, twin in twins.items() if twin not in written}

    def _shared_names(self, table: Table, column: Column) -> dict[str, str]:
        """Such as a loom's group, which many rows give."""
        written, held = self._written(table, column), self._held(table, column)
        naming = [
            (other, by)
            for other in all_tables().values()
            for by in other.columns.values()
            if column.defines in (by.uses, by.suggests) and not by.defines
        ]
        named_before = {name for pair in naming for name in self._held(*pair)}
        named = named_before | {name for pair in naming for name in self._written(*pair)}
        settled = _twins(written, named_before) | _twins(written, held)
        changes: dict[str, str] = {}
        for spellings in _by_case([*held, *(name for name, _n in written.most_common())]).values():
            if len(named.intersection(spellings)) < 2:
                meant = settled.get(spellings[0], spellings[0])
                new = [name for name in spellings if name not in held and name not in named_before]
                changes |= {name: meant for name in new if name != meant}
        return changes

    def _references(self, table: Table, column: Column) -> dict[str, str]:
        written = self._written(table, column)
        sources = definers(column.uses or column.suggests) if written else []
        known = {name for pair in sources for name in [*self._held(*pair), *self._written(*pair)]}
        return _twins(written, known)

    def _written(self, table: Table, column: Column) -> Counter[str]:
        names = (line.values.get(column.name) for line in self._lines.get(table, []))
        return Counter(name for name in names if name)

    def _held(self, table: Table, column: Column) -> set[str]:
        own = Counter([self._retyped.get(table, {}).get(column.name)])
        return set(self._stored.counts(table, column.name) - own) - {None}

    def _apply(self, table: Table, column: Column, changes: dict[str, str]) -> Iterator[Fault]:
        name = column.name
        changed = [line for line in self._lines[table] if line.values.get(name) in changes]
        if changed:
            written = changed[0].values[name]
            text = _("“%(written)s” is read as “%(meant)s”.")
            text %= {"written": written, "meant": changes[written]}
            if more := len(changed) - 1:
                others = ngettext(
                    "%d more cell here differs only in case.",
                    "%d more cells here differ only in case.",
                    more,
                )
                text += " " + others % more
            yield Fault(text, changed[0].place, table.name, name)
        for line in changed:
            line.values[name] = changes[line.values[name]]


def _by_case(names: Iterable[str]) -> dict[str, list[str]]:
    found = defaultdict(list)
    for name in dict.fromkeys(names):
        found[name.casefold()].append(name)
    return found


def _twins(written: Iterable[str], known: set[str]) -> dict[str, str]:
    """For each name that is not known, the one known name that differs from it only in case."""
    unknown = [name for name in written if name not in known]
    spellings = _by_case(known) if unknown else {}
    found = {name: spellings.get(name.casefold(), []) for name in unknown}
    return {name: twins[0] for name, twins in found.items() if len(twins) == 1}
