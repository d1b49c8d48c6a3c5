"""What differs between two plans of one department."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from enum import StrEnum

from planning.board.bars import Bar, lines_of

NOTICEABLE_SHIFT = 15 * 60
NOTICEABLE_SHARE = 0.005


class Moved(StrEnum):
    MACHINE = "machine"
    SEQUENCE = "sequence"
    QUANTITY = "quantity"
    ADDED = "added"
    DROPPED = "dropped"
    TIME = "time"  # it only shifts with what is before it


@dataclass(frozen=True)
class Move:
    kind: Moved
    old: Bar | None
    new: Bar | None

    @property
    def job(self) -> str:
        bar = self.new or self.old
        assert bar
        return bar.job

    @property
    def first_start(self) -> int:
        return min(bar.start for bar in (self.old, self.new) if bar)


def moves_between(old: Sequence[Bar], new: Sequence[Bar]) -> list[Move]:
    """Both are on one clock. The most telling kinds come first."""
    olds, news = _keyed(old), _keyed(new)
    out_of_turn = set(_out_of_turn(olds, news))
    moves = []
    for key in olds.keys() & news.keys():
        before, after = olds[key], news[key]
        if key in out_of_turn:
            moves.append(Move(Moved.SEQUENCE, before, after))
        elif abs(after.quantity - before.quantity) > NOTICEABLE_SHARE * before.quantity:
            moves.append(Move(Moved.QUANTITY, before, after))
        elif abs(after.start - before.start) >= NOTICEABLE_SHIFT:
            moves.append(Move(Moved.TIME, before, after))
    left: dict[tuple[str, int], list[Bar]] = {}
    for key, bar in olds.items():
        if key not in news:
            left.setdefault((bar.job, bar.step), []).append(bar)
    for key, bar in news.items():
        if key not in olds:
            former = left.get((bar.job, bar.step))
            moves.append(
                Move(Moved.MACHINE, former.pop(0), bar) if former else Move(Moved.ADDED, None, bar)
            )
    moves += [Move(Moved.DROPPED, bar, None) for bars in left.values() for bar in bars]
    kinds = list(Moved)
    return sorted(moves, key=lambda move: (kinds.index(move.kind), move.first_start, move.job))


Key = tuple[str, str, int, int]  # machine, job, step, and which of several such


def _keyed(bars: Sequence[Bar]) -> dict[Key, Bar]:
    """Machine by machine, in sequence."""
    keyed, seen = {}, Counter[tuple[str, str, int]]()
    for line in lines_of(bars).values():
        for bar in line:
            seen[bar.machine, bar.job, bar.step] += 1
            keyed[bar.machine, bar.job, bar.step, seen[bar.machine, bar.job, bar.step]] = bar
    return keyed


def _out_of_turn(olds: dict[Key, Bar], news: dict[Key, Bar]) -> Iterator[Key]:
    """The few bars whose moving explains each machine's new sequence."""
    lines: dict[str, tuple[list[Key], list[Key]]] = {}
    for side, (own, other) in enumerate([(olds, news), (news, olds)]):
        for key in own:
            if key in other:
                lines.setdefault(key[0], ([], []))[side].append(key)
    for before, after in lines.values():
        blocks = SequenceMatcher(None, before, after, autojunk=False).get_matching_blocks()
        in_turn = {key for first, _, size in blocks for key in before[first : first + size]}
        yield from set(before) - in_turn
