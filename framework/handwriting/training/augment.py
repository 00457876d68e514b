"""Random changes that leave ink legible: other hands and other devices."""

import math

import numpy as np
from numpy.random import normal, random, uniform
from numpy.typing import NDArray

from features import Floats, Indices, compiled, features, normalise


@compiled
def seed(value: int) -> None:
    """Compiled code has a generator of its own."""
    np.random.seed(value)


@compiled
def rewrite(points: Floats, ends: Indices, single: bool) -> tuple[Floats, Indices]:
    """Sometimes reorders, reverses or joins strokes, or samples them less often."""
    order = np.arange(len(ends))
    if single and random() < 0.12:
        np.random.shuffle(order)
    sparse = random() < 0.15
    out = np.empty_like(points)
    out_ends = np.empty_like(ends)
    count = strokes = 0
    for place, stroke in enumerate(order):
        start, end = ends[stroke - 1] if stroke > 0 else 0, ends[stroke]
        backwards = random() < (0.03 if single else 0.01)
        for k in range(end - start):
            if sparse and end - start > 14 and k % 2 == 1 and k < end - start - 1:
                continue
            out[count] = points[end - 1 - k if backwards else start + k]
            count += 1
        if place == len(ends) - 1 or random() > 0.02:
            out_ends[strokes] = count
            strokes += 1
    return out[:count], out_ends[:strokes]


@compiled
def distort(points: Floats, ends: Indices, strength: float) -> None:
    """Bends, slants, stretches and turns normalised ink in place."""
    start = 0
    for end in ends:
        points[start:end, 0] += normal(0, 0.1 * strength)
        points[start:end, 1] += normal(0, 0.1 * strength)
        start = end
    for axis in (0, 1):
        for frequency, height in ((0.25, 0.22), (0.8, 0.13)):
            fx, fy, phase = normal(0, frequency), normal(0, frequency), uniform(0, 2 * math.pi)
            wave = np.sin(points[:, 0] * fx + points[:, 1] * fy + phase)
            points[:, axis] += normal(0, height * strength) * wave
    slant = normal(0, 0.2 * strength) if random() < 0.92 else uniform(-0.8, 0.4)
    x = (points[:, 0] + slant * points[:, 1]) * math.exp(normal(0, 0.17 * strength))
    angle = normal(0, strength * min(0.1, 1.2 / (x.max() - x.min() + 1)))
    points[:, 0] = x * math.cos(angle) - points[:, 1] * math.sin(angle)
    points[:, 1] = x * math.sin(angle) + points[:, 1] * math.cos(angle)


@compiled
def varied_features(points: Floats, ends: Indices, single: bool) -> NDArray[np.float32]:
    """The features of one random variation. `single` says that the ink is one character."""
    points, ends = rewrite(points, ends, single)
    points = normalise(points, ends)
    distort(points, ends, uniform(0.4, 1.3))
    if random() < 0.05:
        # A mouse, or small writing on a coarse digitiser.
        pixel = uniform(0.08, 0.3)
        points = np.floor(points / pixel) * pixel
    return features(points, ends, math.exp(normal(0, 0.1)), normal(0, 0.1))
