"""What edits of the structure do to a deck and to the paths of moving loads."""

from collections.abc import Callable, Collection, Mapping, Sequence

from msgspec.structs import replace

from portique.model.errors import ModelError
from portique.model.traffic import DeckLoad, DeckPoint, Plan
from portique.model.types import Model
from portique.model.validation_traffic import legs


def without_actions(model: Model, names: Collection[str]) -> Model:
    """Moving loads or traffic go, and their factors with them."""
    return _map_actions(model, lambda name: None if name in names else name)


def renamed_action(model: Model, old: str, new: str) -> Model:
    if new != old and (not new.strip() or new in model.actions or new in model.combinations):
        raise ModelError(f"The name '{new}' is already in use" if new.strip() else "A name cannot be empty")
    return _map_actions(model, lambda name: new if name == old else name)


def fitted(spacings: tuple[float, ...], axles: int) -> tuple[float, ...]:
    """For another number of axles: cut short, or with the last repeated."""
    return (*spacings, *[spacings[-1] if spacings else 1.2] * axles)[: max(axles - 1, 0)]


def _map_actions(model: Model, rule: Callable[[str], str | None]) -> Model:
    def mapped(items: Mapping[str, object]) -> dict[str, object]:
        return {new: item for name, item in items.items() if (new := rule(name)) is not None}

    combinations = {name: replace(each, factors=mapped(each.factors)) for name, each in model.combinations.items()}
    return replace(model, moving=mapped(model.moving), traffic=mapped(model.traffic), combinations=combinations)


def rerouted(before: Model, after: Model, parts: Mapping[str, Sequence[str]]) -> Model:
    """Paths follow members that became others, listed from the first node on, or none. An empty path goes."""
    moving = dict(after.moving)
    for name, each in before.moving.items():
        if not parts.keys().isdisjoint(each.path):
            path = (part for old, forward in legs(before, name) for part in parts.get(old, [old])[:: 2 * forward - 1])
            moving[name] = replace(each, path=tuple(dict.fromkeys(path)))
    if moving == after.moving:
        return after
    return without_actions(replace(after, moving=moving), [name for name, each in moving.items() if not each.path])


def deck_on(model: Model, nodes: Mapping[str, str]) -> Model:
    """Its girders run through other nodes in place of some."""
    if model.deck is None:
        return model
    girders = tuple(tuple(nodes.get(node, node) for node in girder) for girder in model.deck.girders)
    return replace(model, deck=replace(model.deck, girders=girders))


def with_deck_loads_at(model: Model, place: Callable[[Plan], Plan]) -> Model:
    """Each point of each load on the deck goes to another place in plan."""

    def moved(load: DeckLoad) -> DeckLoad:
        if isinstance(load, DeckPoint):
            return replace(load, at=place(load.at))
        return replace(load, points=tuple(map(place, load.points)))

    if model.deck is None:
        return model
    loads = {case: tuple(map(moved, each)) for case, each in model.deck.loads.items()}
    return replace(model, deck=replace(model.deck, loads=loads))


def without_lost_deck(model: Model) -> Model:
    """A deck goes with the last of its nodes. One that has lost only some is refused by validation."""
    if model.deck is None or any(node in model.nodes for girder in model.deck.girders for node in girder):
        return model
    return replace(without_actions(model, model.traffic), deck=None)


def in_order(model: Model, members: Collection[str]) -> tuple[str, ...]:
    """Members as one chain, from its end that has the least X."""
    meeting: dict[str, list[str]] = {}
    for name in members:
        for node in model.members[name].nodes:
            meeting.setdefault(node, []).append(name)
    ends, path = (
        sorted((node for node, own in meeting.items() if len(own) == 1), key=model.nodes.__getitem__),
        list[str](),
    )
    at = ends[0] if len(ends) == 2 and all(len(own) < 3 for own in meeting.values()) else None
    while at is not None and (onward := [name for name in meeting[at] if name not in path[-1:]]):
        path += onward
        at = next(node for node in model.members[onward[0]].nodes if node != at)
    if not path or len(path) < len(members):
        raise ModelError("A path is one chain of members, with no gap and no branch", members=list(members))
    return tuple(path)
