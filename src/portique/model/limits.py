"""How large a file, and what it unfolds into, may be (docs/limits.md). Each is tested before the work it guards."""

from portique.model.errors import ModelError

MB = 1_000_000
LARGEST_MODEL_FILE = 100 * MB
LARGEST_DRAWING = 60 * MB
LARGEST_TABLE_FILE = 50 * MB  # CSV, or a workbook as it is packed
LARGEST_UNPACKED = 150 * MB  # all the parts of a workbook
MOST_PARTS = 2000  # of a workbook
MOST_CELLS = 3_000_000  # of a workbook, or of a CSV file
DEEPEST_NESTING = 32  # of brackets in a model file, and of blocks in a drawing
MOST_OBJECTS = 2_000_000  # pairs of brackets or braces in a model file
MOST_VALUES = 10_000_000  # in a model file
MOST_ENTITIES = 1_000_000  # of every kind, as a drawing saves them; and the chords of its arcs
MOST_TAGS = 5_000_000  # values in a drawing
MOST_SHAPES = 300_000  # of a drawing: lines, arcs, faces and copies of blocks; and apart, the vertices that it lists
MOST_MEMBERS = 250_000  # that a drawing gives
MOST_BLOCKS = 100_000
MOST_NAMES = 10_000  # of a drawing's layers
MOST_ELEMENTS = 100_000  # into which surfaces are meshed


def at_most(count: float, limit: int, what: str, cure: str = "") -> None:
    """`what` is a plural, such as "cells in the workbook"."""
    if count > limit:
        raise ModelError(f"There are more {what} than the limit of {limit:,}" + f": {cure}" * bool(cure))


def no_larger(size: int, limit: int, what: str = "The file") -> None:
    if size > limit:
        raise ModelError(f"{what} is larger than the limit of {limit // MB} MB")
