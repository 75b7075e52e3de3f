"""Finds the variables that came near the absolute tolerance, and the evidence that it mattered.

A state here is y[variable, place]. A place is a run of an ensemble, or a node of a mesh.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse
from scipy.sparse.linalg import spsolve

from ..._core.arguments import Array, Mask
from .stalling import rate_or_nan

SCATTER = np.arange(1, 145) * 0.6180339887 % 1  # shares of the span, in step with no season
PROBES = SCATTER[:10]
MOST_NUMBERS = 5_000_000  # in the states of the scatter: a huge system gets fewer
WINDOWS = 50  # a variable that is low for a whole one of these is not just crossing zero
RISE = 100  # times the level of a trough: a variable that gets this high has left it


class Course(NamedTuple):
    """Samples y[time, variable, place] along a run, and its equations."""

    t: Array
    y: Array
    rate: Callable[[float, Array], Array]
    coupled: bool = False  # each place exchanges with its two neighbours
    peak: Array | None = None  # the greatest sizes, if the samples may have missed them
    exact_zeros: bool = False  # a variable at zero has been put there


class Evidence(NamedTuple):
    small: Array  # for what is never far above atol, the factor that would resolve it; else 1
    tiny: bool  # one of those is more than the rounding error of the others
    felt: Mask  # the variables that rose again, or on which another depends even when they are low
    growing: Mask  # those in which an error of atol would multiply


def examine(
    course: Course, rtol: float, atol: Array, first_atol: Array, breaks: ArrayLike
) -> Evidence | None:
    """Below `level`, atol allows the loss of half the digits that rtol asks for."""
    t, y, level = course.t, course.y, atol / rtol**0.5
    if y.min() > level.max() or (size := np.abs(y)).min() > level.max():
        return None
    peak = size.max(axis=0) if course.peak is None else course.peak
    small = np.where((peak > 0) & (peak < level), rtol * peak / atol, 1)
    low = _in_a_trough(course, size, level)
    felt, growing = np.zeros((2, len(atol)), bool)
    if low.any():
        felt = _rose_again(t, size, low, level)
        moments = [(float(t[k]), k) for k in _times_to_probe(t, low)]
        for moment, k in moments + _upturns(course, low, atol, breaks):
            changes = (t[-1] - moment) * _responses(course, moment, y[k], low[k], atol)
            reaches = ~(np.abs(changes) <= rtol**0.5 * peak + level).all(axis=(0, 3))
            felt |= (reaches & ~np.eye(len(atol), dtype=bool)).any(axis=1)
            changes = np.where(low[k] & np.isfinite(changes), changes, 0)
            # A lower atol needs more growth to matter; but the rate here may not be the highest.
            growing |= _multiplying(changes, atol, 1 + np.log(first_atol / atol) / 4)
    found = (small < 1).any() or felt.any() or growing.any()
    tiny = bool(((small < 1) & (peak > 1e-12 * peak.max())).any())
    return Evidence(small, tiny, felt, growing) if found else None


def _in_a_trough(course: Course, size: Array, level: Array) -> Mask:
    """What has always been zero has no error, and what is low for one sample is crossing zero."""
    low, present = size < level, size > 0
    if course.coupled:  # the empty space ahead of a front is filled by the front, not by itself
        everywhere = low.all(axis=2, keepdims=True) & present.any(axis=2, keepdims=True)
        present = ~low | everywhere
    low &= present if course.exact_zeros else _since(present)
    if not course.coupled:  # whose samples are too far apart for this
        low[1:] &= low[:-1].copy()
    low[0] = low[-1] = False
    return np.asarray(low)


def _since(mask: Mask) -> Mask:
    """True from the first time at which `mask` is."""
    first = np.where(mask.any(axis=0), mask.argmax(axis=0), len(mask))
    return np.asarray(np.arange(len(mask))[:, None, None] >= first)


def _rose_again(t: Array, size: Array, low: Mask, level: Array) -> Mask:
    starts = np.unique((WINDOWS * (t - t[0]) / (t[-1] - t[0])).astype(int), return_index=True)[1]
    highest = np.maximum.reduceat(size, starts)
    sunk = np.logical_or.reduceat(low, starts) & (highest < level) & _since(highest >= level)
    return np.asarray((_since(sunk) & (highest > RISE * level)).any(axis=(0, 2)))


def _times_to_probe(t: Array, low: Mask) -> NDArray[np.intp]:
    """A scatter over the span, and each variable's first and last moment of leaving a trough."""
    scatter = np.searchsorted((t - t[0]) / (t[-1] - t[0]), PROBES)
    exits = np.asarray((low[:-1] & ~low[1:]).any(axis=2))
    ends = np.union1d(exits.argmax(axis=0), len(exits) - 1 - exits[::-1].argmax(axis=0))
    chosen = np.union1d(scatter, ends[:: 1 + len(ends) // len(PROBES)])
    return np.asarray(chosen[low[chosen].any(axis=(1, 2))])


def _upturns(course: Course, low: Mask, atol: Array, breaks: ArrayLike) -> list[tuple[float, int]]:
    """For each low variable, the moment at which its growth has improved most, and its sample.

    A short season can fall between the probes, and a solver that has lost the variable shows no
    rise in it. So one call is made at each of many moments, and between each two breaks.
    """
    t = course.t
    shares = (t - t[0]) / (t[-1] - t[0])
    cuts = np.unique(np.clip(np.append((np.ravel(breaks) - t[0]) / (t[-1] - t[0]), [0, 1]), 0, 1))
    wanted = np.union1d(SCATTER, (cuts[:-1] + cuts[1:]) / 2)
    wanted = wanted[:: 1 + len(wanted) * atol.size // MOST_NUMBERS]
    samples = np.searchsorted(shares, wanted) - 1
    sunk = low[samples].any(axis=(1, 2))
    samples, moments = samples[sunk], (t[0] + wanted[sunk] * (t[-1] - t[0])).tolist()
    if len(moments) < 2:
        return []
    low = low[samples]
    states = np.where(low, atol, course.y[samples])
    rates = np.array(list(map(partial(rate_or_nan, course.rate), moments, states)))
    growth = np.sign(t[-1] - t[0]) * rates / atol
    better = np.diff(growth, axis=0)
    better = np.where(low[:-1] & low[1:] & (growth[1:] > 0) & (better > 0), better, 0).max(axis=2)
    best = np.unique(better.argmax(axis=0)[better.any(axis=0)]) + 1
    return [(moments[m], samples[m]) for m in best[:: 1 + len(best) // len(PROBES)]]


def _responses(course: Course, t: float, y: Array, low: Mask, atol: Array) -> Array:
    """How each rate changes as a low variable goes from 0 to atol: [set, variable, rate, place].

    On a mesh the nodes are raised in three sets, so that no node has two raised ones beside it.
    """
    empty, sets = np.where(low, 0, y), 3 if course.coupled else 1
    base = rate_or_nan(course.rate, t, empty.copy())
    changes = np.zeros((sets, len(y), *y.shape))
    for j in np.flatnonzero(low.any(axis=1)):
        for k in range(sets):
            state = empty.copy()
            state[j, k::sets] += (atol[j] * low[j])[k::sets]
            raised = rate_or_nan(course.rate, t, state)
            # A per-capita rate times nothing is nothing, even if that rate is undefined there.
            changes[k, j] = raised - np.where(low & np.isnan(base), 0, base)
    return changes


def _multiplying(changes: Array, atol: Array, foldings: Array) -> Mask:
    """Which variables could together grow by so many powers of e, and which feed those?

    With G the matrix of gains among them, they cannot exactly if (foldings − G)·x = 1 has a
    positive solution. Unlike G's eigenvalues, that is quick to find on a mesh of any size.
    """
    sets, n, _, places = changes.shape
    if not (changes > 0).any():
        return np.zeros(n, bool)
    own = np.eye(n, dtype=bool)[:, :, None]
    if sets == 1:
        gains = changes[0] / atol[:, None]
        G = np.where(own | (gains > 0), gains, 0)
        x = np.linalg.solve((own * foldings - G).T, np.ones(n)).T
    else:
        k, j, i, place = np.nonzero(changes)
        source = place + (k - place + 1) % 3 - 1  # the node of set k that is at or beside it
        source = np.clip(source, 0, places - 1)
        gains = changes[k, j, i, place] / atol[j, source]
        gains[(gains < 0) & ((i != j) | (source != place))] = 0
        G = sparse.csc_array((gains, (place * n + i, source * n + j)), (n * places, n * places))
        x = spsolve(sparse.diags_array(foldings.T.ravel()) - G, np.ones(n * places))
        x = x.reshape(places, n).T
    found, feeds = (x < 0).any(axis=1), np.asarray(changes.any(axis=(0, 3)))
    while (more := feeds[:, found].any(axis=1) & ~found).any():
        found |= more
    return np.asarray(found)
