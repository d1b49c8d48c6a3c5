"""Fits one order in anew: alone on the machines, or ahead of the others."""

from collections.abc import Sequence

from planning.board.bars import Bar, Claim, Delivery, Pin, jobs_of
from planning.board.inserting import Fitted, Inserter
from planning.board.shop import Shop
from planning.board.slots import Upset


def to_place(shop: Shop, kept: Sequence[Bar], claim: Claim) -> list[list[list[Bar]]]:
    """The routes of what an order still needs beside the bars that stay."""
    jobs, work = jobs_of(kept), []
    for job in claim.jobs:
        routes, own = shop.routes(job), jobs[job]
        if shop.is_batch and own:
            routes = [
                [bar for bar in route if bar.step > own[-1].step]
                for route in routes
                if route[0].variant == own[-1].variant
            ]
        elif routes and not shop.is_batch:
            whole = routes[0][0].quantity if claim.needed is None else claim.needed
            quantity = round(whole - sum(bar.quantity for bar in own), 3)
            routes = [[routes[0][0]._replace(quantity=quantity)]] if quantity > 0 else []
        if routes and routes[0]:
            work.append(routes)
    return work


def alone(shop: Shop, bars: Sequence[Bar], claim: Claim) -> int | None:
    """When the order would be ready with the machines to itself, but for what is under way."""
    kept = [bar for bar in bars if bar.pin == Pin.STARTED]
    work = to_place(shop, kept, claim)
    timed = Inserter(shop, kept, work).unchecked() if work else kept
    return None if timed is None else shop.ready(claim, jobs_of(timed))


def rescue(shop: Shop, bars: Sequence[Bar], delivery: Delivery) -> Fitted | None:
    """On time at the least cost that is found, or else as soon as it can be; None if no sooner."""
    claim = delivery.claim
    last = claim.due - claim.lead
    held = {bar.job: bar.step for bar in sorted(bars, key=lambda bar: bar.step) if bar.pin}

    def stays(bar: Bar) -> bool:
        if shop.is_batch:
            return bar.step <= held.get(bar.job, -1)
        return bool(bar.pin) or (claim.needed is not None and bar.end <= last)

    kept = [bar for bar in bars if bar.job not in claim.jobs or stays(bar)]
    if not (work := to_place(shop, kept, claim)):
        return None
    inserter = Inserter(shop, kept, work)
    fitted = inserter.by(last) or inserter.soonest(Upset.LATER)
    ready = shop.ready(claim, jobs_of(fitted.bars)) if fitted else None
    is_sooner = ready is not None and (delivery.ready is None or ready < delivery.ready - 60)
    return fitted if is_sooner else None
