"""The steel of a column as design.json lists it: under each member, in that member's own axes."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from portique.design.beams.lines import Piece
from portique.design.bent import Bent
from portique.design.columns.design_column import ColumnDesign
from portique.design.columns.steel import ColumnBars, Ties
from portique.model.arrays import Floats

Entry = dict[str, Any]


def column_entries(column: ColumnDesign, marks: Mapping[Bent, str]) -> dict[str, dict[str, list[Entry]]]:
    entries = {}
    for piece, turn in zip(column.stack.pieces, column.stack.turns, strict=True):
        bars = [bars for lift in column.steel for bars in lift.bars if _within(piece, bars)]
        zones = [zone for lift in column.steel for zone in lift.ties if _within(piece, zone)]
        entries[piece.name] = {
            "bars": [entry for group in bars for entry in _bars(piece, turn, group, marks)],
            "links": sorted((e for zone in zones for e in _ties(piece, turn, zone, marks)), key=lambda e: e["from"]),
        }
    return entries


def _within(piece: Piece, steel: ColumnBars | Ties) -> bool:
    """The lowest member also lists what lies wholly beneath it."""
    return steel.start < piece.start + piece.length - 1e-6 and (steel.end > piece.start + 1e-6 or not piece.start)


def _extent(piece: Piece, steel: ColumnBars | Ties) -> Entry:
    start, end = sorted(round(piece.to_member(at), 6) for at in (steel.start, steel.end))
    return {"from": start, "to": end}


def _bars(piece: Piece, turn: Floats, bars: ColumnBars, marks: Mapping[Bent, str]) -> Iterator[Entry]:
    """One entry for each level z. Past their crank, in the member above, bars are listed where they then stand."""
    beyond = bars.crank if bars.crank and piece.start >= bars.crank.level - 1e-6 else None
    rows: dict[float, list[float]] = defaultdict(list)
    for y, z in ((np.array((beyond or bars).places) @ turn).round(6) + 0.0).tolist():
        rows[z].append(y)
    for z, across in sorted(rows.items()):
        sizes = {"diameter": bars.size.diameter, "count": len(across), "area": round(len(across) * bars.size.area, 10)}
        yield {"mark": marks[bars.bent], **sizes, "z": z, "y": sorted(across), **_extent(piece, bars)}


def _ties(piece: Piece, turn: Floats, zone: Ties, marks: Mapping[Bent, str]) -> Iterator[Entry]:
    """`count` is the number of pieces in the whole zone."""
    outer, along_y, along_z = zone.pieces
    sizes = {"diameter": zone.size.diameter, "spacing": zone.spacing, **_extent(piece, zone)}
    yield {"mark": marks[outer], "legs": 2, **sizes, "count": len(zone.positions)}
    for (bent, number), axis in zip((along_y, along_z), "zy" if turn[0, 1] else "yz", strict=True):
        if number:
            yield {"mark": marks[bent], "legs": number, "along": axis, **sizes, "count": number * len(zone.positions)}
