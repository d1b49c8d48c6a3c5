"""How each loom group's looms are shared between the fabric groups that it fits."""

from collections.abc import Iterator, Mapping
from itertools import combinations

from planning.result import NoPlanError, message
from planning.weaving.demand import can_work
from planning.weaving.problem import Loom, Problem

Pair = tuple[str, str]  # a loom group and a fabric group
Split = Mapping[Pair, int]
Hand = tuple[tuple[str, int, int], ...]  # of each loom group: the first loom, and how many


class Sharing:
    def __init__(self, problem: Problem, picks: Mapping[str, float]) -> None:
        """`picks` is the work of each fabric group that has any."""
        self._problem = problem
        self._picks = picks
        self._looms: dict[str, list[Loom]] = {}
        for loom in filter(can_work, problem.looms):
            self._looms.setdefault(loom.group, []).append(loom)
        self._pairs = [
            (looms, fabrics)
            for looms, fabrics in problem.panels
            if looms in self._looms and fabrics in picks
        ]
        self._fixed = {p: problem.pooled_looms[p] for p in self._pairs if p in problem.pooled_looms}

    def deal(self, split: Split) -> dict[str, Hand]:
        """By fabric group. A group's looms are dealt out in the order of its table."""
        hands: dict[str, Hand] = dict.fromkeys(self._picks, ())
        dealt = dict.fromkeys(self._looms, 0)
        for loom_group, fabric_group in self._pairs:
            if count := split[loom_group, fabric_group]:
                hands[fabric_group] += ((loom_group, dealt[loom_group], count),)
                dealt[loom_group] += count
        return hands

    def looms_of(self, hand: Hand) -> list[Loom]:
        return [loom for group, first, count in hand for loom in self._looms[group][first:][:count]]

    def trades(self) -> Iterator[tuple[Pair, Pair]]:
        """Each two fabric groups between which a loom group's looms can pass."""
        return (pair for pair in combinations(self._pairs, 2) if pair[0][0] == pair[1][0])

    def is_free(self, trade: tuple[Pair, Pair]) -> bool:
        return not self._fixed.keys() & set(trade)

    def first_split(self) -> Split:
        """The user's fixed numbers, a loom for every fabric group, and the rest by workload."""
        split = {pair: self._fixed.get(pair, 0) for pair in self._pairs}
        for loom_group, looms in self._looms.items():
            if (spare := self._spare(split, loom_group)) < 0:
                text = (
                    "Loom fits gives the rough cut %(asked)d looms of group “%(group)s”, "
                    "which has %(owned)d. Lower the numbers, or leave them blank."
                )
                counts = {"asked": len(looms) - spare, "owned": len(looms)}
                raise NoPlanError(message(text, group=loom_group, **counts))
        for fabric_group in self._picks:
            if not self.deal(split)[fabric_group] and not self._seat(split, fabric_group, set()):
                text = (
                    "No loom is left for fabric group “%(group)s”: the rough cut needs one for "
                    "each group. Change the numbers under Loom fits, or plan loom by loom."
                )
                raise NoPlanError(message(text, group=fabric_group))
        for loom_group in sorted(self._looms, key=lambda group: len(self._free_pairs(group))):
            pairs = self._free_pairs(loom_group)
            for _ in range(self._spare(split, loom_group) if pairs else 0):
                split[max(pairs, key=lambda pair: self._workload(split, pair[1]))] += 1
        return split

    def _free_pairs(self, loom_group: str) -> list[Pair]:
        return [pair for pair in self._pairs if pair[0] == loom_group and pair not in self._fixed]

    def _spare(self, split: Split, loom_group: str) -> int:
        given = sum(count for pair, count in split.items() if pair[0] == loom_group)
        return len(self._looms[loom_group]) - given

    def _workload(self, split: Split, fabric_group: str) -> float:
        panels = self._problem.panels
        cloths = sum(count * panels[p] for p, count in split.items() if p[1] == fabric_group)
        return self._picks[fabric_group] / cloths

    def _seat(self, split: dict[Pair, int], fabric_group: str, asked: set[str]) -> bool:
        """Find a fabric group one loom, moving others to different looms if need be."""
        for loom_group in self._looms:
            pairs = self._free_pairs(loom_group)
            if loom_group in asked or (loom_group, fabric_group) not in pairs:
                continue
            asked.add(loom_group)
            for holder in pairs:
                is_full = self._spare(split, loom_group) == 0
                if is_full and split[holder] and self._seat(split, holder[1], asked):
                    split[holder] -= 1
            if self._spare(split, loom_group) > 0:
                split[loom_group, fabric_group] += 1
                return True
        return False
