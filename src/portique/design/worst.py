"""From checks of many sections or states to the ones that are reported."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from portique.design.check import Check
from portique.model.arrays import Flags


def single(check: Check) -> Check:
    """Of a clause that was given one section."""
    return check.at(0, check.member, check.x, check.combination)


def governing(check: Check, names: Sequence[str], title: str = "", among: Flags | None = None) -> Check:
    """Of a check over states, given the combination of each."""
    worst, index = check.worst(np.ones(len(names), dtype=bool) if among is None else among)
    return replace(worst, combination=names[index], title=title or check.title)


def worst_of_each(checks: Iterable[Check], noun: str, name: str = "") -> list[Check]:
    """For each title in each member. They all belong to `name`, if it is given."""
    worst: dict[tuple[str, str], Check] = {}
    for check in checks:
        if (key := (name or check.member, check.title)) not in worst or check.utilisation > worst[key].utilisation:
            worst[key] = check
    return [replace(check, member=member, noun=noun) for (member, _), check in worst.items()]
