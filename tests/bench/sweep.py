"""Solves weighted sums of a pickled model's two objectives with HiGHS, each afresh.

Prints one JSON object: the seconds spent in HiGHS, its method, the points, and the share of a core
that the sweep got.
"""

import json
import pickle
import sys
import time
from math import inf
from pathlib import Path

import highspy
import numpy as np
from arrays import Arrays

SUMS = 12
MIP_GAP = 1e-3
# The other objective's weight at an end of the front. With none, the end could be far off it.
TIE_BREAK = 1e-3


def solve(
    model: Arrays, weights: np.ndarray, method: str, limit: float = inf
) -> tuple[float, np.ndarray | None]:
    """Returns the seconds, and the point unless the limit was reached."""
    lp = highspy.HighsLp()
    lp.num_row_, lp.num_col_ = model.matrix.shape
    # HiGHS's tolerances are absolute, so the costs keep the size that the model gave them.
    lp.col_cost_ = weights / weights.max() @ model.costs
    lp.col_lower_, lp.col_upper_ = np.zeros_like(model.upper), model.upper
    lp.row_lower_, lp.row_upper_ = model.least, model.most
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_ = model.matrix.indptr
    lp.a_matrix_.index_ = model.matrix.indices
    lp.a_matrix_.value_ = model.matrix.data
    if model.integer.any():
        lp.integrality_ = [highspy.HighsVarType(int(flag)) for flag in model.integer]
    highs = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "mip_rel_gap": MIP_GAP, "time_limit": limit}
    for name, value in (options | ({} if method == "mip" else {"solver": method})).items():
        highs.setOptionValue(name, value)
    highs.passModel(lp)

    start = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - start
    status = highs.getModelStatus()
    if status == highspy.HighsModelStatus.kTimeLimit:
        return inf, None
    if status != highspy.HighsModelStatus.kOptimal:
        sys.exit(f"HiGHS ended with: {highs.modelStatusToString(status)}")
    values = np.array(highs.getSolution().col_value)
    point = model.costs @ values
    if fault := model.fault(values, point):
        sys.exit(f"A solution from HiGHS {fault}")
    return seconds, point


def faster_method(model: Arrays, weights: np.ndarray) -> str:
    if model.integer.any():
        return "mip"
    simplex, _ = solve(model, weights, "simplex")
    interior, _ = solve(model, weights, "ipm", limit=simplex)
    return "ipm" if interior < simplex else "simplex"


def main(path: Path) -> None:
    model = pickle.loads(path.read_bytes())
    even = 1 / np.abs(model.costs).sum(axis=1)
    method = faster_method(model, even)
    start, cpu_start = time.perf_counter(), time.process_time()
    solves = [solve(model, even * end, method) for end in ([1, TIE_BREAK], [TIE_BREAK, 1])]
    ranges = np.ptp([point for _, point in solves], axis=0)
    for share in np.linspace(0, 1, SUMS)[1:-1]:
        solves.append(solve(model, np.array([share, 1 - share]) / ranges, method))
    seconds = sum(seconds for seconds, _ in solves)
    points = [point.tolist() for _, point in solves]
    core = (time.process_time() - cpu_start) / (time.perf_counter() - start)
    print(json.dumps({"seconds": seconds, "method": method, "points": points, "core": core}))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
