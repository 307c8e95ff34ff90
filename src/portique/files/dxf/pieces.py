"""Millions of short pieces of a file's bytes, read at once as words or as numbers."""

from contextlib import suppress

import msgspec
import numpy as np
from numpy.typing import NDArray

from portique.model.arrays import Floats, Ints

BATCH = 1 << 15  # pieces at a time, so that the work stays in the processor's cache
_LONGEST_NAME = 256  # bytes, as in AutoCAD
_WIDEST = 40  # bytes of a number
_KEPT = (np.tri(_WIDEST + 1, _WIDEST, -1, dtype=np.uint8) * np.uint8(255)).view("<u8")  # the first n bytes, by n
_SPACES = np.frombuffer(b" " * 8, "<u8")[0]
_MIX = np.uint64(0x9E3779B97F4A7C15)
_FLOATS = msgspec.json.Decoder(list[float])


def windows(content: bytes, starts: Ints, width: int) -> NDArray[np.uint8]:
    """(starts, width): the bytes from each start, with zeros past the end."""
    content = content.ljust(width, b"\0")
    last = len(content) - width
    every = np.ndarray(last + 1, f"V{width}" if width > 8 else f"<u{width}", content, strides=(1,))
    found = every[np.minimum(starts, last)].view(np.uint8).reshape(-1, width)
    for row in (starts > last).nonzero()[0].tolist():
        found[row] = list(content[starts[row] :].ljust(width, b"\0"))
    return found


def distinct(content: bytes, starts: Ints, lengths: Ints) -> tuple[Ints, Ints]:
    """The rows of one piece of each kind, and for each piece its place among those."""
    keys = _word(content, starts, lengths)
    longer = np.flatnonzero(lengths > 8)
    for offset in range(8, _LONGEST_NAME, 8):
        if not len(longer):
            break
        mixed = keys[longer] * _MIX
        keys[longer] = (mixed ^ mixed >> 29) * _MIX + _word(content, starts[longer] + offset, lengths[longer] - offset)
        longer = longer[lengths[longer] > offset + 8]
    # A hash table, which is several times quicker than sorting. Those that clash in it are sorted.
    rows, table, slots = np.arange(len(keys)), np.empty(1 << 16, np.intp), (keys * _MIX >> 48).view(np.int64)
    table[slots] = rows
    same = table[slots]
    clashing = np.flatnonzero(keys[same] != keys)
    _, first, which = np.unique(keys[clashing], return_index=True, return_inverse=True)
    same[clashing] = clashing[first][which]
    chosen = np.flatnonzero(same == rows)
    rows[chosen] = np.arange(len(chosen))
    return chosen, rows[same]


def decimals(content: bytes, starts: Ints, lengths: Ints) -> tuple[Floats, int]:
    """The numbers, and how many have a decimal comma. Raises ValueError with the row of a piece that is no number."""
    words, commas = int(lengths.max(initial=0)) // 8 + 1, 0
    if 8 * words <= _WIDEST:
        kept = _KEPT[:, :words].take(lengths, axis=0)
        signs = (windows(content, starts, 8 * words).view("<u8") & kept | _SPACES & ~kept).view(np.uint8)
        comma = signs == ord(",")
        if commas := int(np.count_nonzero(comma)):
            signs[comma] = ord(".")
        signs[:, -1] = ord(",")
        with suppress(ValueError):  # msgspec is the quickest, but takes only what JSON allows
            return np.fromiter(_FLOATS.decode(b"[%b0]" % signs.tobytes()), float, len(starts)), commas
        signs[:, -1] = ord(" ")
        with suppress(ValueError):
            return np.fromiter(map(float, signs.view(f"S{8 * words}").ravel().tolist()), float), commas
    values = np.empty(len(starts))
    texts = [content[start : start + length] for start, length in zip(starts.tolist(), lengths.tolist(), strict=True)]
    for row, text in enumerate(texts):
        try:
            values[row] = float(text.replace(b",", b"."))
        except ValueError:
            raise ValueError(row) from None
    return values, sum(b"," in text for text in texts)


def _word(content: bytes, starts: Ints, lengths: Ints) -> NDArray[np.uint64]:
    return np.asarray(windows(content, starts, 8).view("<u8").ravel() & _KEPT[:, 0].take(np.minimum(lengths, 8)))
