"""Loose lines and faces, as they are drawn, made into a net whose parts share their nodes."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from portique.model.arrays import Floats, Ints, best_in_group, expand
from portique.model.errors import ModelError
from portique.model.limits import MOST_MEMBERS, at_most
from portique.model.proximity import crossing_pairs, foot, points_on, within

SAME = 1e-6  # m: a smaller gap is rounding, not a repair
MOST_TRIALS = 10_000_000  # pairs of lines that are tried for a crossing
_SAMPLES = (250, 1000, 4000, 16_000)  # lines. A tangle shows in a small sample, and would be slow in a large one
_SURE = 4000  # finds in a small sample that leave no doubt
_LEEWAY = 3  # times a limit: what its sample let pass is stopped here, for the sake of memory
_MEMBERS = "members, once the lines are split,", "check the unit, or choose fewer layers"
_DENSE = "The lines are too dense to look for crossings: choose fewer layers"
_NEIGHBOURS = 6
_BATCH = 500_000  # pairs at a time


@dataclass
class Net:
    points: Floats
    lines: Ints  # (lines, 2) rows of points
    origins: Ints  # the drawn line that each is a part of
    faces: Ints  # (faces, 4), as drawn
    done: Counter[str] = field(default_factory=Counter)  # merged, short, doubles, junctions, joined
    rivals: list[tuple[int, int]] = field(default_factory=list)  # drawn lines: one kept, and one dropped under it
    crossings: int | None = 0  # left unjoined; None if the lines are too dense to look


def refuse_tangled(count: int, lines: Callable[[Ints], Floats], tolerance: float, join_crossings: bool) -> None:
    """Whether `count` lines would be cut into too many members is judged on samples, since to weld them all takes long.

    `lines` gives those of some rows. A sample of one line in n holds one in n² of the pairs of lines.
    """
    at_most(count, MOST_MEMBERS, *_MEMBERS)
    chance, gap = np.random.default_rng(0), max(tolerance, 10 * SAME)
    for size in _SAMPLES if 2 * count**2 > MOST_MEMBERS else ():
        size, last = min(size, count), size >= min(count, _SAMPLES[-1])
        sample, pairs = lines(np.sort(chance.choice(count, size, replace=False))), (count / size) ** 2
        sample = _once(sample[np.linalg.norm(sample[:, 1] - sample[:, 0], axis=1) > gap], gap)
        cuts = len(points_on(sample, _once(sample.reshape(-1, 3), gap), gap)[0])
        if join_crossings:
            crossed = _crossings(sample, gap, lambda: None, max(MOST_TRIALS / pairs, 0 if last else 10 * _SURE))
            if crossed is None:
                raise ModelError(_DENSE)
            cuts += 2 * len(_once(crossed, gap))
        if last or cuts > _SURE:
            at_most(count + cuts * pairs, MOST_MEMBERS, *_MEMBERS)
        if last:
            return


def _once(shapes: Floats, gap: float) -> Floats:
    """Without most of those that coincide with another."""
    cells = np.round(shapes / gap).reshape(len(shapes), np.prod(shapes.shape[1:]))
    order = np.lexsort(cells.T)
    return np.asarray(shapes[order[np.diff(cells[order], axis=0, prepend=np.nan).any(axis=1)]])


def weld(lines: Floats, faces: Floats, tolerance: float, join_crossings: bool, step: Callable[[], object]) -> Net:
    """Lines are (lines, 2, 3) and faces (faces, 4, 3). `step` is called between stages, and may raise to cancel."""
    points = np.vstack([lines.reshape(-1, 3), faces.reshape(-1, 3)])
    rows, ends = np.arange(len(points)), 2 * len(lines)
    net = Net(points, rows[:ends].reshape(-1, 2), np.arange(len(lines)), rows[ends:].reshape(-1, 4))
    gap = max(tolerance, 10 * SAME) + 1e-9  # a gap of just the tolerance is closed
    _settle(net, gap, "junctions", step)
    crossed = _crossings(net.points[net.lines], gap, step, MOST_TRIALS * (_LEEWAY if join_crossings else 1))
    if not join_crossings:
        net.crossings = None if crossed is None else len(np.unique(crossed.round(4), axis=0))
    elif crossed is None:
        raise ModelError(_DENSE)
    elif len(crossed):
        at_most((len(net.lines) + 2 * len(crossed)) / _LEEWAY, MOST_MEMBERS, *_MEMBERS)
        before, merged = len(net.points), net.done["merged"]
        net.points = np.vstack([net.points, crossed])
        _settle(net, gap, "cuts", step)
        net.done["joined"], net.done["merged"] = len(net.points) - before, merged
    return net


def _settle(net: Net, gap: float, tally: str, step: Callable[[], object]) -> None:
    """Ends that are brought onto a line may meet there, and lines that overlap become doubles once they are split."""
    _merge(net, gap)
    for _ in range(4):
        step()
        count, moved = _split(net, gap)
        net.done[tally] += count
        if count:
            _merge(net, gap)
        if not moved:
            break


def _merge(net: Net, gap: float) -> None:
    """Points that most lines end on stay, and draw in those near them, so a row of close points does not collapse."""
    cells = np.round(net.points / (SAME / 10))
    order = np.lexsort(cells.T)
    fresh = np.append(True, np.diff(cells[order], axis=0).any(axis=1))
    place, first = np.empty(len(order), dtype=int), order[fresh]
    place[order] = np.cumsum(fresh) - 1
    uses = np.bincount(place[np.append(net.lines, net.faces)], minlength=len(first))
    points = net.points[first]
    into = _gather(points, np.lexsort((first, -uses)), gap)
    net.done["merged"] += int((np.linalg.norm(points[into] - points, axis=1) > SAME).sum())
    kept, row = np.unique(first[into], return_inverse=True)
    net.points, net.lines, net.faces = net.points[kept], row[place][net.lines], row[place][net.faces]
    _drop_spare_lines(net)


def _gather(points: Floats, order: Ints, gap: float) -> Ints:
    from scipy.spatial import KDTree

    tree, count = KDTree(points), len(points)
    near = tree.query(points, _NEIGHBOURS, distance_upper_bound=gap)[1]
    into, close = [-1] * (count + 1), order[near[order, 1] < count]
    for point, others in zip(close.tolist(), near[close].tolist(), strict=True):
        if into[point] < 0:
            for other in others if others[-1] == count else tree.query_ball_point(points[point], gap):
                if into[other] < 0:
                    into[other] = point
    taken = np.array(into[:-1])
    return np.where(taken < 0, np.arange(count), taken)


def _drop_spare_lines(net: Net) -> None:
    long = net.lines[:, 0] != net.lines[:, 1]
    order = np.argsort(net.origins[long], kind="stable")
    lines, origins = net.lines[long][order], net.origins[long][order]
    keys = lines.min(axis=1).astype(np.int64) * len(net.points) + lines.max(axis=1)
    _, first, same = np.unique(keys, return_index=True, return_inverse=True)
    kept = first[same] == np.arange(len(lines))
    net.done.update(short=int((~long).sum()), doubles=int((~kept).sum()))
    net.rivals += zip(origins[first[same]][~kept].tolist(), origins[~kept].tolist(), strict=True)
    net.lines, net.origins = lines[kept], origins[kept]


def _split(net: Net, gap: float) -> tuple[int, bool]:
    """Each point that lies on a line goes onto it, so that the line stays straight. How many, and if any moved."""
    segments = net.points[net.lines]
    line, point = points_on(segments, net.points, gap, clear=SAME)
    if not len(line):
        return 0, False
    at_most((len(segments) + len(line)) / _LEEWAY, MOST_MEMBERS, *_MEMBERS)
    share, place = foot(net.points[point], segments[line])
    apart = np.linalg.norm(place - net.points[point], axis=1)
    nearest = best_in_group(point, -apart)
    net.points[point[nearest]] = place[nearest]
    rows = np.arange(len(segments))
    line, share = np.concatenate([rows, line, rows]), np.concatenate([0.0 * rows, share, 0.0 * rows + 1])
    order = np.lexsort((share, line))
    line, point = line[order], np.concatenate([net.lines[:, 0], point, net.lines[:, 1]])[order]
    onward = line[:-1] == line[1:]
    net.lines, net.origins = np.column_stack([point[:-1], point[1:]])[onward], net.origins[line[:-1][onward]]
    return len(nearest), bool(apart.max() > SAME)


def _crossings(segments: Floats, gap: float, step: Callable[[], object], most_trials: float) -> Floats | None:
    """Long lines are tried piece by piece, or each would be tried against all the others."""
    from scipy.spatial import KDTree

    if not len(segments):
        return np.zeros((0, 3))
    run = segments[:, 1] - segments[:, 0]
    length = np.linalg.norm(run, axis=1)
    counts = np.ceil(length / (1.5 * length.mean())).astype(int)
    owner, rank = expand(counts)
    middles, reach = segments[owner, 0] + run[owner] * ((rank + 0.5) / counts[owner])[:, None], (length / counts)[owner]
    every = 1 + len(owner) // 2000
    trials = every * KDTree(middles).query_ball_point(middles[::every], reach[::every], return_length=True).sum()
    if trials - 3 * len(owner) > most_trials:  # a piece finds itself and its two neighbours too
        return None
    found = []
    for batch in np.array_split(np.arange(len(owner)), min(1 + trials // _BATCH, len(owner))):
        step()
        one, other = within(middles[batch], reach[batch], middles)
        one = batch[one]
        longer = (reach[one] > reach[other]) | ((reach[one] == reach[other]) & (one < other))
        found.append(crossing_pairs(segments, segments, owner[one[longer]], owner[other[longer]], gap)[2])
    return np.vstack(found)
