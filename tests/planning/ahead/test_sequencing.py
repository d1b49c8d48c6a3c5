import itertools

from hypothesis import given
from hypothesis import strategies as st

from planning.sequencing.check import check
from planning.sequencing.problem import Job, Problem, Rule
from planning.sequencing.solve import by_every_rule, has_least_flow, solve

JOBS = st.lists(st.builds(Job, st.just(""), st.integers(0, 6), st.integers(-2, 24)), max_size=6)


def measures(jobs):
    """The worst lateness, the late jobs and the summed flow time, in the order given."""
    ends = list(itertools.accumulate(job.work for job in jobs))
    delays = [end - job.due for job, end in zip(jobs, ends, strict=True) if end > job.due]
    return max(delays, default=0), len(delays), sum(ends)


@given(JOBS)
def test_each_rule_equals_brute_force(jobs):
    problem = Problem(tuple(jobs))
    orders, every = by_every_rule(problem), list(map(measures, itertools.permutations(jobs)))
    found = {rule: measures([jobs[place] for place in orders[rule].plan]) for rule in Rule}
    assert found[Rule.DUE_DATE][0] == min(worst for worst, _late, _flow in every)
    assert found[Rule.FEWEST_LATE][1] == min(late for _worst, late, _flow in every)
    assert found[Rule.LEAST_FLOW][::2] == min((worst, flow) for worst, _late, flow in every)
    for rule, order in orders.items():
        assert (order.worst_lateness, order.late_jobs, sum(order.ends)) == found[rule]
        aim = 1 if rule == Rule.FEWEST_LATE else 0
        if has_least_flow(problem, rule, orders):
            assert found[rule][2] == min(m[2] for m in every if m[aim] == found[rule][aim])


@given(JOBS, st.sampled_from(Rule))
def test_the_chosen_rule_counts_only_when_some_job_must_be_late(jobs, if_late):
    can_be_on_time = any(not measures(order)[1] for order in itertools.permutations(jobs))
    rule, _order = solve(Problem(tuple(jobs), if_late))
    assert rule == (Rule.LEAST_FLOW if can_be_on_time else if_late)


def test_the_checker_wants_every_job_once():
    assert check(Problem((Job("a", 1, 1), Job("b", 1, 1))), (0, 0)).violations
