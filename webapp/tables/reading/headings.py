"""Finds a sheet's header, and which column each heading stands for."""

from collections import Counter
from dataclasses import dataclass, replace
from enum import IntEnum

from webapp.tables.reading.answers import LEFT_OUT, Answers, Question
from webapp.tables.reading.names import column_names, columns_of
from webapp.tables.reading.sheets import HEADER_WITHIN_ROWS, Cell, Sheet, shown
from webapp.tables.reading.units import bracketed_unit, is_currency, without_unit
from webapp.tables.reading.words import gist, plain, words_of

GUIDE_COLUMN = "about"  # the blank workbook's explanations of settings
LONGEST_HEADING = 100
NO_HEADER = 0


class Ground(IntEnum):
    """Why a heading is read as it is. Where two claim one column, the first of these wins."""

    ANSWERED = 0
    REMEMBERED = 1
    OWN = 2
    OTHER_WORDS = 3
    NONE = 4


@dataclass(frozen=True)
class Heading:
    position: int
    text: str
    question: str
    column: str = LEFT_OUT
    ground: Ground = Ground.NONE
    unit: str = ""

    @property
    def is_known_by_position(self) -> bool:
        return not words_of(self.text)


def column_letters(position: int) -> str:
    """As a spreadsheet names its columns."""
    before, last = divmod(position, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def question_at(table: str, position: int) -> str:
    """About a column that has no heading."""
    return Question.COLUMN.about(table, f"#{position}")


def header_row(sheet: Sheet, table: str, answers: Answers) -> int:
    """Its number: of the first rows, the one that names the most columns."""
    given = answers.given.get(Question.HEADER_ROW.about(table), "")
    rows = dict(enumerate(sheet.rows[:HEADER_WITHIN_ROWS], start=1))
    if given in map(str, [NO_HEADER, *rows]):
        return int(given)
    required = {name for name, column in columns_of(table).items() if column.required}
    named = {number: named_columns(cells, table, answers) for number, cells in rows.items()}
    best = max(named, key=lambda number: (required <= named[number], len(named[number])))
    if required <= named[best]:
        return best
    # Its words are not known. A title is narrower than the table, and rows hold more than text.
    words = {number: sum(map(_is_word, cells)) for number, cells in rows.items()}
    wide = [number for number in rows if 3 * words[number] >= 2 * max(words.values())]
    return max(wide, key=lambda number: len(named[number]))


def named_columns(cells: list[Cell], table: str, answers: Answers) -> set[str]:
    found = read_headings(cells, table, answers)
    return {heading.column for heading in found if heading.text} - {LEFT_OUT}


def read_headings(cells: list[Cell], table: str, answers: Answers) -> list[Heading]:
    """One for each cell. Headings that are equally sure of one column all keep it."""
    columns, names = columns_of(table), column_names(table)
    texts = [" ".join(shown(cell).replace("\0", "").split())[:LONGEST_HEADING] for cell in cells]
    own = {names.own.get(plain(text)) for text in texts}
    # Where the file format's own names are enough, other words are taken to be about other things.
    lacks_own = any(column.required and name not in own for name, column in columns.items())
    other_words = (names.customary if lacks_own else {}) | names.labels
    is_as_exported = all(text in columns for text in texts if text)
    remembered = {} if is_as_exported else answers.remembered

    headings = []
    for position, (text, question) in enumerate(zip(texts, _questions(texts, table), strict=True)):
        bare, unit = without_unit(text)
        sign = unit if is_currency(unit) else ""  # “Price €” is known by its words alone
        claims = [
            (Ground.ANSWERED, answers.given.get(question), unit),
            (Ground.REMEMBERED, remembered.get(question), unit),
            (Ground.OWN, LEFT_OUT if plain(text) == GUIDE_COLUMN else None, ""),
            (Ground.OWN, names.own.get(plain(text)), ""),
            (Ground.OTHER_WORDS, other_words.get(gist(text)), ""),
            (Ground.OTHER_WORDS, names.own.get(plain(bare)) or other_words.get(gist(bare)), unit),
        ]
        ground, column, unit = next(
            (claim for claim in claims if claim[1] == LEFT_OUT or claim[1] in columns),
            (Ground.NONE, LEFT_OUT, ""),
        )
        unit = bracketed_unit(text) or unit or sign
        headings.append(Heading(position, text, question, column or LEFT_OUT, ground, unit))
    return _settled(headings)


def _questions(texts: list[str], table: str) -> list[str]:
    """By its words, so that an answer holds wherever the column stands next week."""
    seen: Counter[str] = Counter()
    questions = []
    for position, text in enumerate(texts):
        key = "".join(words_of(text))
        seen[key] += 1
        again = [str(seen[key])] if seen[key] > 1 else []
        by_words = Question.COLUMN.about(table, key, *again)
        questions.append(by_words if key else question_at(table, position))
    return questions


def _settled(headings: list[Heading]) -> list[Heading]:
    surest: dict[str, Ground] = {}
    for heading in sorted(headings, key=lambda heading: heading.ground):
        surest.setdefault(heading.column, heading.ground)
    return [
        replace(heading, column=LEFT_OUT, ground=Ground.NONE)
        if heading.column and heading.ground > surest[heading.column]
        else heading
        for heading in headings
    ]


def _is_word(cell: Cell) -> bool:
    return isinstance(cell, str) and any(map(str.isalpha, cell[:LONGEST_HEADING]))
