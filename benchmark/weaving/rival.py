"""The same problems given to PyJobShop, which states them for CP-SAT."""

from pyjobshop import Model

from benchmark.weaving.jobs import AT_START, Jobs


def solve_with_pyjobshop(jobs: Jobs, seconds: float) -> float:
    """The cost of its best plan; infinite if it found none."""
    model = Model()
    machines = [model.add_machine() for _ in range(jobs.machines)]
    tasks = {}
    for number, hours in enumerate(jobs.hours):
        job = model.add_job(weight=jobs.weights[number], due_date=jobs.dues[number])
        tasks[number] = model.add_task(job)
        for machine in machines:
            model.add_mode(tasks[number], machine, hours)
    if jobs.setups:
        [machine] = machines
        # It has no setup before a first task, so an empty one stands for the start.
        tasks[AT_START] = model.add_task(latest_start=0)
        model.add_mode(tasks[AT_START], machine, 0)
        for (before, after), hours in jobs.setups.items():
            model.add_setup_time(machine, tasks[before], tasks[after], hours)
    model.set_objective(weight_total_tardiness=1)
    return float(model.solve(time_limit=seconds, display=False, num_workers=2).objective)
