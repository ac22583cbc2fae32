"""Has simulated twins meet the methods of a trial that has ended, under one progress bar."""

from contextlib import closing

from .client import Client, log
from .executors import player_for
from .playing import progress_bar
from .suite import join
from .trial_plan import TrialPlan
from .trial_wire import Twins


def play_twins(client: Client, plan: TrialPlan, workers: int | None, progress: bool) -> None:
    def ask() -> Twins:
        """The server plays the baselines' twins meanwhile, and waits a little before it answers."""
        twins: Twins = client.call("PUT", f"{plan.path}/twins").json()
        return twins

    twins = ask()
    left = [each for each in twins["methods"] if each["played"] < each["total"]]
    ours = {each["method"]: plan.methods[each["method"]] for each in left if each["method"] in plan.methods}
    tasks = join(client, twins["suite"], {}).tasks(ours, boxes=plan.boxes, answers=plan.entry_answers) if ours else []
    baselines = {each["method"]: each["total"] for each in left if each["baseline"]}
    total = len(tasks) + sum(baselines.values())
    with progress_bar(total, "twin", progress and total > 0, "Twins") as bar:
        with player_for(ours, workers, None) as player, closing(player(ours, tasks)) as outcomes:
            has_raised: set[str] = set()
            for task, outcome in outcomes:
                if outcome.trace and task.method not in has_raised:
                    has_raised.add(task.method)
                    bar.clear()
                    log.warning("%r raised with a twin. The other twins go on.\n%s", task.method, outcome.trace)
                bar.update()
        played = 0
        while played < sum(baselines.values()):
            before, played = played, sum(each["played"] for each in ask()["methods"] if each["method"] in baselines)
            bar.update(played - before)
