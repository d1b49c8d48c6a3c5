"""Turns a mill and a plan into a `State`, and a state back into runs."""

import numpy as np

from planning.arrays import NONE, Flags, Indices, point_to_own
from planning.dice import new_dice
from planning.jit import Records, records
from planning.sieving.check import find_setups
from planning.sieving.mill import Aim, Mill
from planning.sieving.problem import Mode, Plan, Run
from planning.sieving.search.state import BEST, KEPT, RUN, TASK, State

MOST_RUNS_A_DAY = 7
NEIGHBOURS = 20


class Packing:
    def __init__(self, mill: Mill) -> None:
        self.mill = mill
        self._idle = len(mill.places)
        self._useful = mill.yields * (mill.needs[:, -1] > 0)
        process, need = np.nonzero(self._useful)
        self._yields = records(len(need), need="i8", amount="f8")
        self._yields["need"], self._yields["amount"] = need, self._useful[process, need]
        self._processes = records(
            self._idle + 1, first="i8", past="i8", setup_share="f8", setup_cost="f8"
        )
        point_to_own(self._processes, process)
        self._processes["setup_share"][:-1] = mill.setup_shares
        self._alike = self._find_alike()

    def _find_alike(self) -> Indices:
        """By the angle between their yields, counting none for more than is needed."""
        counted = np.minimum(self._useful, self.mill.needs[:, -1]).astype(np.float32)
        counted /= np.maximum(np.linalg.norm(counted, axis=1, keepdims=True), 1e-9)
        blocks = np.array_split(counted, 1 + len(counted) // 500)
        ranked = [np.argsort(-block @ counted.T)[:, : 4 * NEIGHBOURS] for block in blocks]
        return np.concatenate(ranked).astype(np.int64)

    def new_state(self, aim: Aim, allowed: Flags, plan: Plan, seed: int, stream: int) -> State:
        mill, is_in_use = self.mill, np.array(allowed.any(axis=1))
        processes = self._processes.copy()
        processes["setup_cost"][:-1] = aim.setup
        need, makers = np.nonzero(self._useful.T * is_in_use)
        needs = records(len(mill.needs), first="i8", past="i8", is_touched="?", loss="f8")
        point_to_own(needs, need)
        usable_first = np.argsort(~is_in_use[self._alike], axis=1, kind="stable")[:, :NEIGHBOURS]
        slots = 1 + max(MOST_RUNS_A_DAY, *map(len, plan))
        state = State(
            processes=processes,
            yields=self._yields,
            needs=needs,
            makers=np.ascontiguousarray(makers),
            neighbours=np.ascontiguousarray(np.take_along_axis(self._alike, usable_first, axis=1)),
            allowed=np.ascontiguousarray(np.vstack([allowed, ~mill.is_fixed])),
            running=np.ascontiguousarray(np.vstack([aim.running, np.zeros(mill.day_count)])),
            owed=np.ascontiguousarray(mill.needs),
            rates=np.ascontiguousarray(aim.short),
            gaps=np.zeros(mill.needs.shape),
            worst=np.zeros(mill.needs.shape),
            changes=np.zeros(mill.needs.shape),
            touched=np.zeros(len(needs), np.int64),
            days=records(
                (3, mill.day_count), run_count="i8", mounted="i8", cost="f8", is_marked="?"
            ),
            runs=np.stack([records((mill.day_count, slots), **RUN)] * 3),
            tasks=self._new_task(),
            dice=new_dice(seed, stream),
        )
        self._load(state, plan)
        return state

    def _new_task(self) -> Records:
        problem, task = self.mill.problem, records(1, **TASK)
        task["is_whole"] = problem.mode == Mode.WHOLE_DAYS
        task["carries_setups"] = problem.mode != Mode.SPLIT_DAYS
        task["most_changes"] = self._idle if problem.change_limit is None else problem.change_limit
        task["mounted"] = self.mill.places.get(problem.mounted or "", NONE)
        task["idle"], task["best"] = self._idle, np.inf
        return task

    def _load(self, state: State, plan: Plan) -> None:
        problem, places = self.mill.problem, self.mill.places
        for day, setups in enumerate(find_setups(problem, plan)):
            times = [
                (places[run.process], run.share + is_set_up * problem.setup_share(run.process), 0)
                for run, is_set_up in zip(plan[day], setups, strict=True)
            ]
            if (left := 1 - sum(time for _, time, _ in times)) > 1e-9:
                times.append((self._idle, left, 0))
            state.runs[KEPT, day, : len(times)] = times
            state.days["run_count"][KEPT, day] = len(times)

    def best_runs(self, state: State) -> list[list[Run]]:
        processes = self.mill.problem.processes
        return [
            [
                Run(processes[place].code, share)
                for place, _time, share in runs[:count].tolist()
                if place != self._idle
            ]
            for runs, count in zip(state.runs[BEST], state.days["run_count"][BEST], strict=True)
        ]
