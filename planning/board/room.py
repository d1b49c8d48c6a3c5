"""Makes room in a plan whose machines are full, where quantities are free."""

from collections.abc import Iterator, Sequence

from planning.board.bars import Bar, lines_of
from planning.board.shop import Shop

MOST_TRIED = 5
SPARE_SECONDS = 2  # for rounding


def with_room_for(shop: Shop, bars: Sequence[Bar], new: Bar, frozen: int) -> Iterator[list[Bar]]:
    """Plans in which one machine's last run ends sooner, the least shortened first.

    A run that starts within the frozen window cannot make way, but its tail can.
    """
    ways = []
    for machine, (*_earlier, last) in lines_of(bars).items():
        worked = shop.stations[machine].calendar.worked
        # Less of the very job that is wanted would gain nothing.
        for placing in [] if last.pin or last.job == new.job else shop.placings(new, machine):
            idle = max(0, (shop.stations[machine].closes or 0) - worked(last.end))
            seconds = shop.setup(last, placing) + shop.work(placing) + SPARE_SECONDS - idle
            is_past_window = worked(last.end) - seconds > worked(max(frozen, last.start))
            if seconds > 0 and is_past_window and shop.has_tool(bars, last, placing):
                ways.append((seconds, last))
    for seconds, last in sorted(ways)[:MOST_TRIED]:
        shorter = last._replace(quantity=round(last.quantity - shop.made_in(last, seconds), 6))
        yield [shorter if bar is last else bar for bar in bars]
