"""Names the fabrics that cannot be planned as they stand, and holds them where they do no harm."""

import math
from dataclasses import replace

from planning.mix.problem import Department, Problem, Product
from planning.result import Message, NoPlanError, message


def has_load(problem: Problem, product: Product) -> bool:
    kinds = problem.of(Department.DYEING)
    return product.picks > 0 or any(product.dyeing.get(kind.name) for kind in kinds)


def screen(problem: Problem) -> tuple[Problem, list[Message]]:
    text = "The least to make of %(product)s, %(least)s m, is above its most to sell, %(most)s m."
    if clashes := [p for p in problem.products if p.least > p.most]:
        raise NoPlanError(
            *(message(text, product=p.code, least=p.least, most=p.most) for p in clashes)
        )
    products, messages = [], []
    for product in problem.products:
        held, reason = _screen_product(problem, product)
        products.append(held)
        if reason:
            messages.append(message(reason, product=product.code, group=product.fabric_group))
    return replace(problem, products=tuple(products)), messages


def _screen_product(problem: Problem, product: Product) -> tuple[Product, str]:
    if product.picks and not problem.routes(product.fabric_group):
        return replace(product, least=0.0, most=0.0), (
            "Fabric %(product)s is left out: no loom fits it. "
            "Under Loom fits, pair its group “%(group)s” with a group that has looms."
        )
    if product.price is None:
        return replace(product, most=product.least), (
            "Fabric %(product)s has no price, so only its least is made, and earns nothing. "
            "Give it a price under Products."
        )
    is_endless = math.isinf(product.most) and not has_load(problem, product)
    if is_endless and problem.contribution(product) > 0:
        return replace(product, most=product.least), (
            "Fabric %(product)s earns money, needs no machine and has no market limit, so it "
            "would earn without end. Only its least is made. Give it a most to sell."
        )
    return product, ""
