"""Loads of several columns as those of one."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from portique.analysis.load_columns import appended
from portique.analysis.loading import Column, Loading, Placed, Spread
from portique.analysis.shell_loads import ShellLoading
from portique.analysis.span_loads import SpanLoads
from portique.model.arrays import Floats, Ints

_PLACED = ("points", "thermal", "nodal", "settlements")


def combined(loading: Loading, weights: Floats, columns: tuple[Column, ...]) -> Loading:
    """A column for each row of `weights` (new columns, old columns)."""
    lines, tables = loading.lines, {}
    new, row = np.nonzero(weights[:, lines.column])
    intensity = lines.intensity[row] * weights[new, lines.column[row], None, None]
    for key in _PLACED:
        table: Placed = getattr(loading, key)
        column, own = np.nonzero(weights[:, table.column])
        values = table.values[own]
        values[:, int(key == "points") :] *= weights[column, table.column[own], None]  # not a point load's place
        tables[key] = Placed(column, table.row[own], values)
    shells = loading.shells and ShellLoading(*(part @ weights.T for part in loading.shells))
    return Loading(columns, Spread(new, lines.member[row], lines.extent[row], intensity), **tables, shells=shells)  # type: ignore[arg-type]


def summed_spans(spans: SpanLoads, weights: Floats) -> SpanLoads:
    """A column for each row of `weights`, on the same segments."""
    segment, row_column, (channels,) = _summed(spans.row_segment, spans.row_column, weights, spans.channels.T)
    of_pairs = (spans.outside, spans.inside, spans.deformation, spans.fixed)
    member, column, parts = _summed(spans.member, spans.column, weights, *of_pairs)
    return SpanLoads(spans.segments, spans.compliance, segment, row_column, channels.T, member, column, *parts)


def _summed(place: Ints, column: Ints, weights: Floats, *tables: Floats) -> tuple[Ints, Ints, list[Floats]]:
    """Tables with a row for each (place, column) -> the same, in the new columns."""
    new, old = np.nonzero(weights[:, column])
    keys, row = np.unique(place[old] * len(weights) + new, return_inverse=True)
    sums: list[Floats] = [np.zeros((len(keys), *table.shape[1:])) for table in tables]
    for total, table in zip(sums, tables, strict=True):
        np.add.at(total, row, (table[old].T * weights[new, column[old]]).T)
    return keys // len(weights), keys % len(weights), sums


def side_by_side(loadings: Sequence[Loading]) -> Loading:
    """All their columns, in order. They are joined by halves, so that no table is copied many times."""
    half = len(loadings) // 2
    return appended(side_by_side(loadings[:half]), side_by_side(loadings[half:])) if half else loadings[0]


def overlaid(loading: Loading, more: Loading, places: Ints) -> Loading:
    """With the loads of each column of `more` added to the column at its place."""
    own = np.eye(len(loading.columns))
    summed = combined(appended(loading, more), np.hstack([own, own[:, places]]), loading.columns)
    return replace(summed, movers=loading.movers, shakes=loading.shakes)
