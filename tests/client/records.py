"""Responses for scripts."""


def header(objectives=("cost", "value"), variables=("x", "y"), **fields) -> dict:
    senses = "SENSE_MINIMIZE", "SENSE_MAXIMIZE"
    defaults = {
        "objectives": [{"name": n, "sense": senses[k % 2]} for k, n in enumerate(objectives)],
        "variable_names": variables,
        "integer_variable_count": len(variables),
        "constraint_count": 1,
        "coverage": "COVERAGE_ALL_POINTS",
    }
    return {"header": defaults | fields}


def point(objectives, values=(), kind="point") -> dict:
    variables = {"indices": range(len(values)), "values": values}
    return {kind: {"objectives": objectives, "variables": variables}}


def candidate(objectives, values=()) -> dict:
    return point(objectives, values, kind="candidate")


def summary(outcome="OUTCOME_COMPLETE", **fields) -> dict:
    defaults = {"outcome": outcome, "coverage": "COVERAGE_ALL_POINTS", "elapsed_seconds": 1.5}
    return {"summary": defaults | fields}
