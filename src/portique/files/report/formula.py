"""A check's plain formula as a tree to typeset, in symbols and again with its numbers (docs/drawings.md)."""

import math
import re
from collections.abc import Mapping
from typing import Any

from portique.design.check import Check, Value
from portique.units import SI

Node = list[Any]  # its kind, then its parts
_RELATIONS, _SIGNS = tuple("=≤≥<>≈"), ("+", "-", "−", ",", ":")
_FUNCTIONS = {"max", "min", "cot", "tan", "sin", "cos", "ln", "log", "exp"}
_UNITS = {"mm", "MPa", "kN", "m", "GPa", "mm²", "%", "°"}
_LETTER = r"[^\W\d_²³⁴]"
_SYMBOL = rf"{_LETTER}+'?(?:_[^\W_²³⁴]+(?:[,.][^\W_²³⁴]+)*)?'?"
_POWERS = {"²": "2", "³": "3", "⁴": "4"}


def figure(value: Value) -> str:
    """To four figures, with its unit."""
    number = float(value.number) / SI.size(value.dimension)
    if not math.isfinite(number):
        return "∞" if number > 0 else "none"
    number = number if abs(number) > 1e-9 else 0.0
    places = max(0, 3 - math.floor(math.log10(abs(number)))) if number else 0
    digits = f"{number:.{places}f}".rstrip("0").rstrip(".") if places else f"{number:.0f}"
    unit = SI.symbol(value.dimension)
    return f"{digits.replace('-', '−')}{' ' * (unit != '°')}{unit}".rstrip()


def working(check: Check) -> dict[str, Any]:
    """`lines` pairs each statement with its numbers, in parts between which it may break. `values` are the rest."""
    lines, used = [], set[str]()
    for statement in re.split(r";\s+(?![^\[]*\])", check.formula):
        symbolic, numeric = _Parser(statement, check.values, False), _Parser(statement, check.values, True)
        symbols, numbers = symbolic.statement(), numeric.statement()
        lines.append({"symbols": symbols, "numbers": numbers if numeric.used else []})
        used |= numeric.used
    rest = [(name, value) for name, value in check.values.items() if name not in used]
    return {"lines": lines, "values": [["row", _symbol(name), ["sign", "="], ["text", figure(v)]] for name, v in rest]}


def _symbol(name: str) -> Node:
    if "/" in name or " " in name:
        parts = re.split("([/ ])", name)
        return ["row", *(["text", part] if part in "/ " else _symbol(part) for part in parts)]
    base, _, subscript = name.replace("'", "").partition("_")
    if len(base) == 2 and not base.isascii() and subscript:  # such as φV_n, whose subscript is the V's
        return ["row", ["letter", base[0]], _symbol(name[1:])]
    letters = ["text", base] if len(base) > 2 and base.isascii() else ["row", *(["letter", each] for each in base)]
    return ["attach", letters, subscript, "'" in name] if subscript or "'" in name else letters


class _Parser:
    """It refuses nothing: what it does not know is set as it was written."""

    def __init__(self, text: str, values: Mapping[str, Value], numeric: bool) -> None:
        compound = [
            rf"{re.escape(key)}(?![\w'])" for key in sorted(values, key=len, reverse=True) if {"/", " "} & set(key)
        ]
        pattern = "|".join([r"\[[^\]]*\]", *compound, r"(?<=\d )mm²", _SYMBOL, r"\d+(?:\.\d+)?", r"\S"])
        self.tokens = re.findall(pattern, text)[::-1]
        self.values, self.numeric, self.used = values, numeric, set[str]()

    def peek(self) -> str:
        return self.tokens[-1] if self.tokens else ""

    def statement(self) -> list[Node]:
        parts: list[Node] = [["row"]]
        for node in self.sum(""):
            if (node[0] == "sign" and node[1] in _RELATIONS) or node[0] == "remark":
                parts.append(["row"])
            parts[-1].append(node)
        return [
            part for part in parts if len(part) > 1 and not (self.numeric and part[1][0] == "remark" and len(part) == 2)
        ]

    def sum(self, closer: str) -> list[Node]:
        nodes: list[Node] = []
        while self.tokens and self.peek() != closer:
            if self.peek() in _RELATIONS + _SIGNS:
                nodes.append(["sign", self.tokens.pop().replace("-", "−")])
            elif self.peek().startswith("["):
                nodes.append(["remark", self.tokens.pop().strip("[]")])
            else:
                nodes.append(self.product(closer))
        self.tokens = self.tokens[:-1]
        return nodes

    def product(self, closer: str) -> Node:
        factors: list[Node] = []
        while (token := self.peek()) and token not in (closer, *_RELATIONS, *_SIGNS) and not token.startswith("["):
            if token == "/" and factors:
                self.tokens.pop()
                factors = [["fraction", _bare(self.joined(factors)), _bare(self.power())]]
            elif token in "·×":
                self.tokens.pop()
            else:
                factors.append(self.power())
        return self.joined(factors)

    def joined(self, factors: list[Node]) -> Node:
        row: Node = ["row"]
        for factor in factors:
            if len(row) > 1:
                row.append(["sign", "×"] if self.numeric or factor[0] == "figure" else ["space"])
            row.append(factor)
        return factors[0] if len(factors) == 1 else row

    def power(self) -> Node:
        base = self.atom()
        while self.peek() == "^" or self.peek() in _POWERS:
            token = self.tokens.pop()
            exponent = ["figure", _POWERS[token]] if token in _POWERS else _bare(self.atom())
            if exponent[0] == "fraction":
                exponent = ["row", exponent[1], ["text", "/"], exponent[2]]
            united = base[0] == "fraction" or (base[0] == "figure" and " " in base[1])
            base = ["power", ["group", "(", base, ")"] if united else base, exponent]
        return base

    def atom(self) -> Node:
        token = self.tokens.pop() if self.tokens else ""
        if token in ("(", "|"):
            closer = ")" if token == "(" else "|"
            return ["group", token, ["row", *self.sum(closer)], closer]
        if token == "√":
            return ["root", _bare(self.power())]
        if token in _FUNCTIONS:
            return ["row", ["function", token], self.atom() if self.peek() == "(" else self.power()]
        if token[:1].isdecimal():
            unit = self.tokens.pop() if self.peek() in _UNITS and self.peek() not in self.values else ""
            return ["figure", f"{token}{' ' * (unit != '°')}{unit}".strip()]
        if token in self.values and self.numeric:
            self.used.add(token)
            number = ["figure", figure(self.values[token])]
            return ["group", "(", number, ")", "negative"] if number[1].startswith("−") else number
        return _symbol(token) if token[:1].isalpha() else ["text", token]


def _bare(node: Node) -> Node:
    """Without the brackets that a fraction's bar or a root's makes needless."""
    if node[0] != "group" or node[1] != "(" or len(node) > 4:
        return node
    inner: Node = node[2]
    return inner[1] if inner[0] == "row" and len(inner) == 2 else inner
