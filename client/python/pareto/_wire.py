"""Builds a Model message from arrays.

Adding variables and rows one by one costs microseconds each. So NumPy lays out Protobuf's wire
format for all of them at once, and Protobuf parses that. Every length and index is written as a
varint of one width, padded with zero bits, which the format allows.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pareto.v1 import model_pb2
from pareto.v1.model_pb2 import Constraint, SparseVector, Variable

_SENSES = {"min": model_pb2.SENSE_MINIMIZE, "max": model_pb2.SENSE_MAXIMIZE}
_VARINT, _DOUBLE, _DELIMITED = 0, 1, 2  # Protobuf's wire types.
# Records are laid out this many at a time, which keeps the work in the processor's cache.
_BATCH = 4096


class Variables(NamedTuple):
    names: Sequence[str]
    lower: NDArray[np.float64]
    upper: NDArray[np.float64]
    is_integer: NDArray[np.bool_]
    is_semicontinuous: NDArray[np.bool_]


class Rows(NamedTuple):
    names: Sequence[str]
    lower: NDArray[np.float64]
    upper: NDArray[np.float64]
    #: How many of the following terms each row has.
    counts: NDArray[np.integer[Any]]
    columns: NDArray[np.integer[Any]]
    values: NDArray[np.float64]


def linear_model(variables: Variables, rows: Rows) -> model_pb2.Model:
    model = model_pb2.Model()
    for first in range(0, len(variables.names), _BATCH):
        batch = slice(first, first + _BATCH)
        fields = [
            *_texts(Variable.NAME_FIELD_NUMBER, variables.names[batch]),
            *_doubles(Variable.LOWER_FIELD_NUMBER, variables.lower[batch]),
            *_doubles(Variable.UPPER_FIELD_NUMBER, variables.upper[batch]),
            *_flags(Variable.IS_INTEGER_FIELD_NUMBER, variables.is_integer[batch]),
            *_flags(Variable.IS_SEMICONTINUOUS_FIELD_NUMBER, variables.is_semicontinuous[batch]),
        ]
        model.MergeFromString(_join(_delimited(model.VARIABLES_FIELD_NUMBER, fields)))
    starts = np.concatenate([[0], np.cumsum(rows.counts)])
    for first in range(0, len(rows.names), _BATCH):
        batch = slice(first, first + _BATCH)
        counts = rows.counts[batch].astype(np.int64)
        terms = slice(starts[first], starts[first + len(counts)])
        indices, values = _varints(rows.columns[terms]), _bytes_of(rows.values[terms])
        vector = [
            *_delimited(SparseVector.INDICES_FIELD_NUMBER, [_grouped(indices, counts)]),
            *_delimited(SparseVector.VALUES_FIELD_NUMBER, [_grouped(values, counts)]),
        ]
        fields = [
            *_texts(Constraint.NAME_FIELD_NUMBER, rows.names[batch]),
            *_doubles(Constraint.LOWER_FIELD_NUMBER, rows.lower[batch]),
            *_doubles(Constraint.UPPER_FIELD_NUMBER, rows.upper[batch]),
            *_delimited(Constraint.TERMS_FIELD_NUMBER, vector),
        ]
        model.MergeFromString(_join(_delimited(model.CONSTRAINTS_FIELD_NUMBER, fields)))
    return model


def names_in(model: model_pb2.Model) -> tuple[list[str], list[str]]:
    """Those of the objectives and of the variables, with the server's defaults."""
    return (
        [objective.name or f"z{k}" for k, objective in enumerate(model.objectives, 1)],
        [variable.name or f"x{j}" for j, variable in enumerate(model.variables, 1)],
    )


def sense_of(name: str) -> model_pb2.Sense:
    if name not in _SENSES:
        raise ValueError(f"the sense {name!r} must be 'min' or 'max'")
    return _SENSES[name]


class _Ragged(NamedTuple):
    """Some bytes of each record, one record after another."""

    data: NDArray[np.uint8]
    sizes: NDArray[np.int64]


#: A matrix has a row for each record.
_Piece: TypeAlias = _Ragged | NDArray[np.uint8]


def _varints(numbers: NDArray[np.integer[Any]]) -> NDArray[np.uint8]:
    width = max(1, -(-int(numbers.max(initial=0)).bit_length() // 7))
    digits = np.empty((len(numbers), width), np.uint8)
    for place in range(width):
        digits[:, place] = (numbers >> 7 * place) & 0x7F | (0x80 if place < width - 1 else 0)
    return digits


def _bytes_of(values: ArrayLike) -> NDArray[np.uint8]:
    return np.ascontiguousarray(values, "<f8").view(np.uint8).reshape(-1, 8)


def _tags(field: int, wire_type: int, count: int) -> NDArray[np.uint8]:
    """One byte holds a field number up to 15."""
    return np.full((count, 1), field << 3 | wire_type, np.uint8)


def _doubles(field: int, values: NDArray[np.float64]) -> list[_Piece]:
    return [_tags(field, _DOUBLE, len(values)), _bytes_of(values)]


def _flags(field: int, values: NDArray[np.bool_]) -> list[_Piece]:
    return [_tags(field, _VARINT, len(values)), values.astype(np.uint8).reshape(-1, 1)]


def _texts(field: int, texts: Sequence[str]) -> list[_Piece]:
    data = "".join(texts).encode()
    sizes = np.fromiter(map(len, texts if data.isascii() else map(str.encode, texts)), np.int64)
    return _delimited(field, [_Ragged(np.frombuffer(data, np.uint8), sizes)])


def _grouped(items: NDArray[np.uint8], counts: NDArray[np.int64]) -> _Ragged:
    return _Ragged(items.reshape(-1), counts * items.shape[1])


def _ragged(piece: _Piece) -> _Ragged:
    return piece if isinstance(piece, _Ragged) else _grouped(piece, np.ones(len(piece), np.int64))


def _delimited(field: int, pieces: list[_Piece]) -> list[_Piece]:
    sizes = np.sum([_ragged(piece).sizes for piece in pieces], axis=0)
    return [_tags(field, _DELIMITED, len(sizes)), _varints(sizes), *pieces]


def _join(pieces: list[_Piece]) -> bytes:
    """Each record's share of every piece, record after record."""
    merged: list[_Piece] = []
    for piece in pieces:
        if merged and not isinstance(piece, _Ragged) and not isinstance(merged[-1], _Ragged):
            merged[-1] = np.hstack([merged[-1], piece])
        else:
            merged.append(piece)
    parts = list(map(_ragged, merged))
    sizes = np.column_stack([part.sizes for part in parts])
    owners = np.tile(np.arange(len(parts), dtype=np.uint8), len(sizes)).repeat(sizes.reshape(-1))
    joined = np.empty(len(owners), np.uint8)
    for owner, part in enumerate(parts):
        joined[owners == owner] = part.data
    return joined.tobytes()
