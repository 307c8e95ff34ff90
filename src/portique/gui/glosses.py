"""Advice and warnings are written in SI. On the screen, each value is followed by the same in the user's units."""

import re

from portique.units import SI, Dimension, Units

_DIMENSIONS: tuple[Dimension, ...] = (
    "size", "length", "force", "moment", "line_load", "moment_per_length", "pressure", "stress",
)  # fmt: skip
_BY_SYMBOL = {SI.symbol(dimension): dimension for dimension in _DIMENSIONS}
_NUMBER = r"[-+]?\d+(?:\.\d+)?"
_QUOTED = r"(?<!\w)'[^']*'(?!\w)|‘[^’]*’"  # a name, or what the user typed
_VALUES = rf"(?<![\w.,+-])(?P<numbers>{_NUMBER}(?: (?:x|×|by|to|and) {_NUMBER})*)"
_FOUND = re.compile(rf"{_QUOTED}|{_VALUES} (?P<symbol>{'|'.join(map(re.escape, _BY_SYMBOL))})(?![\w/·])")


def glossed(text: str, units: Units) -> str:
    """The SI value stays: the sheets and the report give that one, and a limit must not be lost to rounding."""

    def gloss(found: re.Match[str]) -> str:
        if not found["symbol"] or units.symbol(dimension := _BY_SYMBOL[found["symbol"]]) == found["symbol"]:
            return found[0]
        numbers = re.sub(_NUMBER, lambda n: units.number(float(n[0]) * SI.size(dimension), dimension), found["numbers"])
        return f"{found[0]} ({numbers} {units.symbol(dimension)})"

    return _FOUND.sub(gloss, text)
