"""Lets a batch that is held up give up its turn, so that no machine stands waiting for it."""

from collections.abc import Collection, Sequence

from planning.board.bars import Bar, jobs_of
from planning.board.edits import settle
from planning.board.inserting import Inserter
from planning.board.shop import Shop
from planning.worktime import NEVER


def with_turns_yielded(
    shop: Shop, bars: Sequence[Bar], held_up: Collection[str], frozen: int
) -> list[Bar]:
    """The plan stays as it is unless that is better. A batch with a pin keeps its turn."""
    jobs = jobs_of(bars)
    loose = [job for job in sorted(held_up) if jobs[job] and not any(bar.pin for bar in jobs[job])]
    if not loose:
        return list(bars)
    kept = [bar for bar in bars if bar.job not in loose]
    work = [
        [[bar._replace(not_before=0) for bar in jobs[job]]]
        for job in sorted(loose, key=shop.release)
    ]
    fitted = Inserter(shop, kept, work, frozen).by(NEVER)
    if fitted is None or fitted.rank >= shop.verdict(bars).rank:
        return list(bars)
    unbound = [bar._replace(not_before=0) if bar.job in loose else bar for bar in fitted.bars]
    return settle(shop, unbound)
