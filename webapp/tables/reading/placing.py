"""Which table each sheet holds."""

from collections import Counter
from dataclasses import dataclass, replace
from pathlib import PurePath

from webapp.tables.reading.answers import LEFT_OUT, Answers, Question
from webapp.tables.reading.headings import Ground
from webapp.tables.reading.names import table_labels, table_names, topic
from webapp.tables.reading.sheets import Sheet
from webapp.tables.reading.words import plain


@dataclass(frozen=True)
class Placed:
    sheet: Sheet
    table: str = LEFT_OUT
    ground: Ground = Ground.NONE

    @property
    def question(self) -> str:
        return Question.TABLE.about(self.sheet.file, self.sheet.name)

    @property
    def name(self) -> str:
        """The sheet's, or its file's if nobody named the sheet."""
        is_named = topic(self.sheet.name) or not self.sheet.is_alone
        return self.sheet.name if is_named else PurePath(self.sheet.file).stem

    @property
    def lasting_question(self) -> str:
        """The same for next week's file. Blank where the name says too little for that."""
        return topic(self.name) and Question.TABLE.about(topic(self.name))


def place(sheets: list[Sheet], lone_table: str, answers: Answers) -> list[Placed]:
    """A sheet that only seems to hold a table gives way to any other that claims it."""
    found = [_claim(Placed(s), lone_table if len(sheets) == 1 else "", answers) for s in sheets]
    sure = {placed.table for placed in found if placed.ground in (Ground.ANSWERED, Ground.OWN)}
    claims = Counter(placed.table for placed in found)

    def gives_way(placed: Placed) -> bool:
        is_guessed = placed.table and placed.ground in (Ground.REMEMBERED, Ground.OTHER_WORDS)
        return bool(is_guessed) and (placed.table in sure or claims[placed.table] > 1)

    return [Placed(placed.sheet) if gives_way(placed) else placed for placed in found]


def _claim(placed: Placed, lone_table: str, answers: Answers) -> Placed:
    names, sheet = table_names(), placed.sheet
    written = [sheet.name, *[PurePath(sheet.file).stem] * sheet.is_alone]
    claims = [
        (Ground.ANSWERED, answers.given.get(placed.question)),
        (Ground.OWN, names.own.get(plain(sheet.name)) or lone_table or None),
        (Ground.REMEMBERED, answers.remembered.get(placed.lasting_question)),
        *(
            (Ground.OTHER_WORDS, names.meaning(name) or names.meaning(topic(name)) or None)
            for name in written
        ),
    ]
    for ground, table in claims:
        if table == LEFT_OUT or table in table_labels():
            return replace(placed, table=table or LEFT_OUT, ground=ground)
    return placed
