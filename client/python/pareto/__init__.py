"""A client of Pareto, the solver for multi-objective linear and integer programs.

    with pareto.Client() as client:
        for point in client.solve(pareto.read("plan.lp")):
            print(point.objectives, point.variables)

The messages of the gRPC API are in `pareto.v1`.
"""

from pareto._answer import Answer
from pareto._client import CallOptions, Client, Expression, SolveOptions
from pareto._connection import Tls
from pareto._constructs import Construct, Function, Indicator, Piecewise, Sos, add_constructs
from pareto._converted import ConvertedModel
from pareto._errors import (
    Error,
    IncompleteError,
    InfeasibleError,
    RequestError,
    ResultWarning,
    UnboundedError,
)
from pareto._linopy import from_linopy
from pareto._models import Model, Sense, from_arrays, from_text, read
from pareto._pulp import from_pulp
from pareto._pyomo import from_pyomo
from pareto._solutions import Candidate, Direction, Point

__all__ = [
    "Answer",
    "CallOptions",
    "Candidate",
    "Client",
    "Construct",
    "ConvertedModel",
    "Direction",
    "Error",
    "Expression",
    "Function",
    "IncompleteError",
    "Indicator",
    "InfeasibleError",
    "Model",
    "Piecewise",
    "Point",
    "RequestError",
    "ResultWarning",
    "Sense",
    "SolveOptions",
    "Sos",
    "Tls",
    "UnboundedError",
    "add_constructs",
    "from_arrays",
    "from_linopy",
    "from_pulp",
    "from_pyomo",
    "from_text",
    "read",
]
