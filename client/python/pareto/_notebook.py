"""An answer as HTML, for a notebook. Names come from users, so all text is escaped."""

import html
import math
from collections.abc import Iterable, Sequence

import numpy as np

from pareto._solutions import unpack
from pareto._table import Table
from pareto._words import UNPROVEN, counted, notes, rounded

# About a screen. A longer front shows rows from end to end, evenly spread.
_MOST_ROWS = 25
_MOST_VARIABLE_COLUMNS = 10
# A single solution lists its variables downwards, so it has room for more.
_MOST_VARIABLE_ROWS = 500


def text_html(text: str) -> str:
    return f"<pre>{html.escape(text)}</pre>"


def table_html(table: Table, remarks: Iterable[str]) -> str:
    grid, left_out = "", ""
    if table.records:
        grid, left_out = _solution(table) if len(table.records) == 1 else _front(table)
    lines = [*remarks, left_out, *notes(table.summary), *table.summary.warnings]
    # The classes keep MathJax from reading the text between two dollar signs as a formula.
    return (
        '<div class="tex2jax_ignore mathjax_ignore">'
        f"<p><b>{html.escape(table.headline())}</b></p>{grid}"
        + "".join(f"<p>{html.escape(line)}</p>" for line in lines if line)
        + "</div>"
    )


def _solution(table: Table) -> tuple[str, str]:
    (record,) = table.records
    rows: list[Sequence[object]] = [*zip(table.names, record.objectives, strict=True)]
    rows += [(name, cells[0]) for name, cells in table.remarks(rates=False)]
    variables = list(table.columns.by_name(record.packed).items())
    grids = _grid(["objective", ""], rows)
    if variables:
        grids += _grid(["nonzero variable", ""], variables[:_MOST_VARIABLE_ROWS])
    more = len(variables) - _MOST_VARIABLE_ROWS
    return grids, f"to_frame() has {counted(more, 'more nonzero variable')}." if more > 0 else ""


def _front(table: Table) -> tuple[str, str]:
    count, names = len(table.records), table.columns.names
    shown = np.linspace(0, count - 1, min(count, _MOST_ROWS)).round().astype(int)
    values = np.array([unpack(table.records[row].packed, len(names)) for row in shown])
    varying = np.flatnonzero((values != values[0]).any(axis=0))[:_MOST_VARIABLE_COLUMNS]
    remarks = table.remarks(rates=len(table.names) == 2 and table.is_front)
    titles = ["", *table.names, *(name for name, _ in remarks), *(names[j] for j in varying)]
    rows = [
        [table.labels[row], *table.objectives[row], *(cells[row] for _, cells in remarks), *x]
        for row, x in zip(shown, values[:, varying], strict=True)
    ]
    cuts = [
        f"{part:,} of {whole:,} {noun}"
        for part, whole, noun in [
            (len(shown), count, "rows"),
            (len(varying), len(names), "variables"),
        ]
        if part < whole
    ]
    return _grid(titles, rows), f"Showing {' and '.join(cuts)}; to_frame() has all." if cuts else ""


def _grid(titles: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    head = "".join(f"<th>{html.escape(title)}</th>" for title in titles)
    body = "".join(f"<tr>{''.join(f'<td>{_cell(cell)}</td>' for cell in row)}</tr>" for row in rows)
    return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"


def _cell(value: object) -> str:
    if value is UNPROVEN:
        return f"<b>{UNPROVEN}</b>"
    if not isinstance(value, float):
        return html.escape(str(value))
    return "" if math.isnan(value) else rounded(value)
