"""Requests, and ways to read their answers."""

import grpc
import models
import pytest
from pareto.v1 import front_pb2
from pareto.v1.service_pb2 import SolveRequest


def request_for(model: str, **limits) -> SolveRequest:
    return SolveRequest(file={"content": model.encode()}, limits=limits)


ENDLESS = request_for(models.line(models.ENDLESS))
SMALL = request_for(models.line(3))


def read_a_point(call) -> None:
    next(response for response in call if response.HasField("point"))


def summary_of(call, points_read: int = 0) -> front_pb2.Summary:
    *others, last = call
    assert last.HasField("summary")
    assert last.summary.point_count == points_read + sum(r.HasField("point") for r in others)
    return last.summary


def refusal(call, code: grpc.StatusCode = grpc.StatusCode.INVALID_ARGUMENT) -> str:
    with pytest.raises(grpc.RpcError) as error:
        next(call)
    assert error.value.code() == code
    return error.value.details()
