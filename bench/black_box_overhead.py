"""Times R-NSGA-II through the server at ADM_URL, and the same generations on pymoo's own problem, in turns."""

import time
import warnings

import adm_client as adm
import numpy as np
from adm_client.rivals import r_nsga_ii
from pymoo.algorithms.moo.rnsga2 import RNSGA2
from pymoo.operators.sampling.rnd import FloatRandomSampling
from pymoo.problems import get_problem


def on_own_problem(seed: int) -> None:
    problem, sampling = get_problem("dtlz2", n_obj=3, n_var=12), FloatRandomSampling()
    for aspiration in np.random.default_rng(seed).random((10, 1, 3)):
        algorithm = RNSGA2(aspiration, epsilon=0.01, normalization="no", sampling=sampling)
        sampling = algorithm.setup(problem, termination=("n_eval", 1000), seed=seed).run().pop


def main() -> None:
    times = []
    warnings.filterwarnings("ignore", message=".*keeps state between runs")

    def both(run: adm.Run) -> None:
        started = time.perf_counter()
        r_nsga_ii(run)
        halfway = time.perf_counter()
        on_own_problem(run.seed)
        times.append((halfway - started, time.perf_counter() - halfway))

    result = adm.benchmark(
        {"both": both}, like="black-box-1", problems=["dtlz2"], objectives=3, instances=3, progress=False
    )
    assert not result.failures, result.failures
    served, own = np.mean(times, axis=0)
    print(f"{served / own:.2f} times as long: {served:.2f} s a run against {own:.2f} s")


if __name__ == "__main__":
    main()
