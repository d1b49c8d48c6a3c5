"""What a scheduler should know about the data behind a sieve plan, or behind the lack of one."""

from collections.abc import Iterator, Sequence

from planning.result import Message, message
from planning.sieving.clash import Clash, LateError
from planning.sieving.problem import Goal, Mode, Problem
from webapp.plants.columns import Kind
from webapp.sieving.horizon import Horizon, day_name, day_of
from webapp.tables.snapshot import Snapshot

MOST_NAMED = 25
MOST_PRODUCT_NOTES = 5


def _listed(names: Sequence[str]) -> str:
    return ", ".join(names[:MOST_NAMED]) + (", …" if len(names) > MOST_NAMED else "")


def notes_on(problem: Problem, horizon: Horizon, snapshot: Snapshot) -> list[Message]:
    return [
        *_on_products(problem),
        *_on_days(problem, horizon, snapshot),
        *_on_settings(problem),
    ]


def _on_products(problem: Problem) -> Iterator[Message]:
    yielded = {product for process in problem.processes for product in process.yields}
    unmade: dict[str, list[str]] = {}
    for order in problem.orders:
        if order.product not in yielded:
            unmade.setdefault(order.product, []).append(order.code)
    if len(unmade) > MOST_PRODUCT_NOTES:
        text = "No process yields these products, so only their stock can fill orders: %(names)s."
        yield message(text, names=", ".join(unmade))
        return
    for product, orders in unmade.items():
        text = "No process yields %(product)s, so only its stock can fill %(orders)s."
        yield message(text, product=product, orders=_listed(orders))


def _on_days(problem: Problem, horizon: Horizon, snapshot: Snapshot) -> Iterator[Message]:
    if later := [order.code for order in problem.orders if order.due >= len(problem.days)]:
        text = "Due after %(day)s, the last day of this plan, and so not planned for: %(orders)s."
        yield message(text, day=problem.days[-1], orders=_listed(later))
    if horizon.last_run and horizon.last_run >= horizon.start:
        text = "Days run goes up to %(last)s, so this plan begins on %(first)s."
        yield message(text, last=day_name(horizon.last_run), first=problem.days[0])
    if horizon.shortened:
        text = (
            "Planned as whole days, though some of their hours are past or in downtime: %(days)s."
        )
        yield message(text, days=_listed([day_name(day) for day in horizon.shortened]))
    for pin in snapshot.tables["sieve_pins"]:
        day = day_of(pin["date"], snapshot.formats)
        is_within = horizon.dates[0] <= day < horizon.following
        if pin["rule"] == "fix" and is_within and day not in horizon.dates:
            text = "Process %(process)s is fixed on %(day)s, when the mill does not work."
            yield message(text, process=pin["process"], day=day_name(day))


def _on_settings(problem: Problem) -> Iterator[Message]:
    if problem.mode == Mode.WHOLE_DAYS and any(each.setup_share for each in problem.processes):
        yield message("With one process a day, setups take no time from its yield.")
    if problem.goal == Goal.COST:
        free = {product.code for product in problem.products if not product.backlog_cost}
        ordered = dict.fromkeys(o.product for o in problem.orders if o.due < len(problem.days))
        if unpriced := [code for code in ordered if code in free]:
            text = "Being late costs nothing without a cost of shortage under Products: %(codes)s."
            yield message(text, codes=_listed(unpriced))


def reasons_for(error: LateError, horizon: Horizon, snapshot: Snapshot) -> list[Message]:
    clash, problem = error.clash, error.closest.problem
    way_out = message("The aim of least shortage gives the plan that comes closest.")
    if clash is None:
        text = (
            "The search ended with no plan that has every order on time, and with no proof that "
            "there is none. A longer search may find one."
        )
        late = [code for code, each in error.closest.deliveries.items() if each.shortage]
        closest = "Late in the closest plan so far: %(orders)s."
        return [message(text), message(closest, orders=_listed(late)), way_out]
    text = "Orders %(orders)s cannot all be on time, even with no others to make."
    if len(clash.orders) == 1:
        text = "Order %(orders)s cannot be on time, even with no others to make."
    reasons = [
        message(text, orders=_listed([order.code for order in clash.orders])),
        *_on_clashing_orders(clash, snapshot),
    ]
    rows = snapshot.by_code("orders")
    if any(horizon.leaves_by(rows[order.code]) < horizon.dates[0] for order in clash.orders):
        text = "An order that is overdue counts as on time if it is complete on %(day)s."
        reasons.append(message(text, day=problem.days[0]))
    if days := list(dict.fromkeys(problem.days[pin.day] for pin in clash.pins)):
        text = "What is fixed or forbidden on %(days)s has a part in this."
        reasons.append(message(text, days=_listed(days)))
    return [*reasons, way_out]


def _on_clashing_orders(clash: Clash, snapshot: Snapshot) -> Iterator[Message]:
    rows = snapshot.by_code("orders")
    products = snapshot.by_code("products")
    formats = snapshot.formats
    plain = "%(order)s: %(quantity)s of %(product)s, due %(due)s."
    lacking = (
        "%(order)s: %(quantity)s of %(product)s, due %(due)s. "
        "The closest plan leaves %(short)s of it late."
    )
    for order in clash.orders[:MOST_NAMED]:
        short, unit = clash.short.get(order.code, 0.0), products[order.product]["unit"]
        yield message(
            lacking if short else plain,
            order=order.code,
            product=order.product,
            quantity=formats.quantity(order.quantity, unit),
            short=formats.quantity(round(short, 3), unit),
            due=formats.moment(rows[order.code]["due"], Kind.DEADLINE),
        )
