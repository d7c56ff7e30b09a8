"""A client of Pareto, the solver for multi-objective linear and integer programs.

    with pareto.Client() as client:
        for point in client.solve(pareto.read("plan.lp")):
            print(point.objectives, point.variables)

The messages of the gRPC API are in `pareto.v1`.
"""

from pareto._answer import Answer, Direction, Point
from pareto._client import CallOptions, Client, Expression
from pareto._connection import Tls
from pareto._errors import (
    Error,
    IncompleteError,
    InfeasibleError,
    RequestError,
    ResultWarning,
    UnboundedError,
)
from pareto._models import Model, Sense, from_arrays, from_text, read

__all__ = [
    "Answer",
    "CallOptions",
    "Client",
    "Direction",
    "Error",
    "Expression",
    "IncompleteError",
    "InfeasibleError",
    "Model",
    "Point",
    "RequestError",
    "ResultWarning",
    "Sense",
    "Tls",
    "UnboundedError",
    "from_arrays",
    "from_text",
    "read",
]
