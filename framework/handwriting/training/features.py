"""Turns ink into the network's input. `src/features/` is the same computation in Rust."""

import math
from collections.abc import Callable
from typing import TypeVar, cast

import numpy as np
from numba import njit
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
Function = TypeVar("Function", bound=Callable[..., object])

# Lengths are in spreads: standard deviations of the ink about its centre line.
STEP = 0.42
MAX_JUMP_POINTS = 3
GRID_ROWS = 20
CONTEXT_ROWS = 7
CONTEXT_COLUMNS = 3
PATH_FEATURES = 11
FEATURES = PATH_FEATURES + CONTEXT_ROWS * CONTEXT_COLUMNS

DOWN, START, LIFTED = 0.0, 1.0, 2.0


def compiled(function: Function) -> Function:
    """Compiles with Numba, whose own type hints would lose the signature."""
    return cast(Function, njit(function))


@compiled
def thin(points: Floats, ends: Indices) -> tuple[Floats, Indices]:
    """Drops crowded points, whose jitter would make a fast digitiser's path longer."""
    tolerance = (points[:, 1].max() - points[:, 1].min()) / 50
    kept = np.empty_like(points)
    kept_ends = np.empty_like(ends)
    count = start = 0
    for stroke, end in enumerate(ends):
        for i in range(start, end):
            x, y = points[i, 0], points[i, 1]
            inner = start < i < end - 1
            if not inner or math.hypot(x - kept[count - 1, 0], y - kept[count - 1, 1]) > tolerance:
                kept[count, 0], kept[count, 1] = x, y
                count += 1
        kept_ends[stroke] = count
        start = end
    return kept[:count], kept_ends


@compiled
def normalise(points: Floats, ends: Indices) -> Floats:
    """Levels the centre line at y = 0 and scales the ink to a spread of one."""
    x = points[:, 0] - points[:, 0].min()
    y = points[:, 1] - points[:, 1].min()
    extent = max(x.max(), y.max())
    if extent == 0:
        return np.zeros_like(points)
    mass = sx = sy = sxx = sxy = syy = flat = 0.0
    start = 0
    for end in ends:
        length = 0.0
        for i in range(start, end):
            before = max(i - 1, start)
            dx, dy = x[i] - x[before], y[i] - y[before]
            mx, my = x[i] - dx / 2, y[i] - dy / 2
            length += math.hypot(dx, dy)
            # The pen's landing has some weight, so that ink made only of dots has a size.
            weight = math.hypot(dx, dy) if i > start else 0.02 * y.max() + 1e-6 * extent
            mass += weight
            sx += weight * mx
            sy += weight * my
            sxx += weight * (mx * mx + dx * dx / 12)
            sxy += weight * (mx * my + dx * dy / 12)
            syy += weight * (my * my + dy * dy / 12)
        width = x[start:end].max() - x[start:end].min()
        if length > 0:
            flat = max(flat, width * (width / length) ** 4)
        start = end
    cx, cy = sx / mass, sy / mass
    vx, vxy, vy = sxx / mass - cx * cx, sxy / mass - cx * cy, syy / mass - cy * cy
    # Damped, because the tilt of a short word says more about its letters than its baseline.
    slope = vxy / (vx + 8 * vy + 1e-12 * extent * extent)
    spread = math.sqrt(max(vy - 2 * slope * vxy + slope * slope * vx, 0.0))
    # A dash has no height to go by.
    spread = max(spread, 0.07 * flat, extent / 2000)
    return np.stack((x / spread, (y - cy - slope * (x - cx)) / spread), axis=1)


@compiled
def resample(points: Floats, ends: Indices, step: float) -> Floats:
    """Returns evenly spaced rows of x, y and pen state, with a few across each pen lift."""
    path = [(points[0, 0], points[0, 1], START)]
    start = 0
    for end in ends:
        if start > 0:
            x, y, _ = path[-1]
            dx, dy = points[start, 0] - x, points[start, 1] - y
            count = min(int(math.hypot(dx, dy) / (2 * step)) + 1, MAX_JUMP_POINTS)
            for k in range(1, count + 1):
                path.append((x + dx * k / (count + 1), y + dy * k / (count + 1), LIFTED))
            path.append((points[start, 0], points[start, 1], START))
        along = np.zeros(end - start)
        for i in range(1, end - start):
            a, b = points[start + i - 1], points[start + i]
            along[i] = along[i - 1] + math.hypot(b[0] - a[0], b[1] - a[1])
        count = int(along[-1] / step + 0.75)
        i = 1
        for k in range(1, count + 1):
            goal = along[-1] * k / count
            while i < end - start - 1 and along[i] < goal:
                i += 1
            t = (goal - along[i - 1]) / max(along[i] - along[i - 1], 1e-12)
            a, b = points[start + i - 1], points[start + i]
            path.append((a[0] + (b[0] - a[0]) * t, a[1] + (b[1] - a[1]) * t, DOWN))
        start = end
    return np.array(path)


@compiled
def cell_of(x: float, y: float) -> tuple[int, int, float, float]:
    """The grid cell of a point and its position inside, leaving room for the context."""
    column = max(x, 0.0) + 1
    row = min(max(y, -6.0), 6.0) + 9
    return int(column), int(row), column % 1, row % 1


@compiled
def add_context(path: Floats, out: NDArray[np.float32]) -> None:
    """Adds a coarse picture around each point, which shows dots and bars written later."""
    grid = np.zeros((int(path[:, 0].max()) + 5, GRID_ROWS))
    for i in range(len(path)):
        if path[i, 2] != LIFTED:
            c, r, u, v = cell_of(path[i, 0], path[i, 1])
            grid[c, r] += (1 - u) * (1 - v)
            grid[c + 1, r] += u * (1 - v)
            grid[c, r + 1] += (1 - u) * v
            grid[c + 1, r + 1] += u * v
    for i in range(len(path)):
        column, row, u, v = cell_of(path[i, 0], path[i, 1])
        for k in range(CONTEXT_COLUMNS * CONTEXT_ROWS):
            c = column + k // CONTEXT_ROWS - CONTEXT_COLUMNS // 2
            r = row + k % CONTEXT_ROWS - CONTEXT_ROWS // 2
            ink = (grid[c, r] * (1 - u) + grid[c + 1, r] * u) * (1 - v)
            ink += (grid[c, r + 1] * (1 - u) + grid[c + 1, r + 1] * u) * v
            out[i, PATH_FEATURES + k] = 1.5 * ink / (1 + ink) - 0.4


@compiled
def describe(path: Floats) -> NDArray[np.float32]:
    """One row of features per point of a resampled path."""
    out = np.zeros((len(path), FEATURES), dtype=np.float32)
    last_cos = last_sin = 0.0
    front = trail = path[0, 0]
    for i in range(len(path)):
        x, y, pen = path[i, 0], path[i, 1], path[i, 2]
        dx, dy = x - path[max(i - 1, 0), 0], y - path[max(i - 1, 0), 1]
        length = math.hypot(dx, dy)
        cos, sin = dx / (length + 0.01), dy / (length + 0.01)
        front = max(front, x)
        trail += 0.1 * (x - trail)
        out[i, 0] = cos
        out[i, 1] = sin
        out[i, 2] = 2 * math.log1p(length) - 0.7
        out[i, 3] = 0.7 * min(max(y, -5.0), 5.0)
        out[i, 4] = 1.5 if pen == LIFTED else 0.0
        out[i, 5] = 2.0 if pen == START else 0.0
        out[i, 6] = 1 - (cos * last_cos + sin * last_sin)
        out[i, 7] = 1.5 * (sin * last_cos - cos * last_sin)
        out[i, 8] = math.log1p(front - x)
        out[i, 9] = math.asinh(x - trail) * 0.7
        out[i, 10] = 1.0
        last_cos, last_sin = cos, sin
    add_context(path, out)
    return out


@compiled
def features(points: Floats, ends: Indices, scale: float, shift: float) -> NDArray[np.float32]:
    """`scale` and `shift` imitate a wrong guess at the ink's size and centre line."""
    points, ends = thin(points, ends)
    points = normalise(points, ends) * scale
    points[:, 1] += shift
    return describe(resample(points, ends, STEP))
