"""Groups samples of like length into padded tensors."""

import random
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from augment import varied_features
from dataset import Sample
from features import FEATURES, features
from network import POINTS_PER_FRAME
from phrases import with_phrases

FRAMES_PER_BATCH = 1800
SAMPLES_PER_SORT = 24_000

Described = tuple[Sample, NDArray[np.float32]]


@dataclass(frozen=True)
class Batch:
    samples: list[Sample]
    inputs: Tensor


def frames_for(points: int) -> int:
    """Leaves at least one empty frame after the ink."""
    return -(-points // POINTS_PER_FRAME) + 1


def pad(group: list[Described]) -> Batch:
    steps = frames_for(len(group[-1][1])) * POINTS_PER_FRAME
    inputs = np.zeros((steps, len(group), FEATURES), dtype=np.float32)
    for column, (_, rows) in enumerate(group):
        inputs[: len(rows), column] = rows
    return Batch([sample for sample, _ in group], torch.from_numpy(inputs))


def by_length(described: list[Described]) -> list[list[Described]]:
    groups: list[list[Described]] = [[]]
    for item in sorted(described, key=lambda item: len(item[1])):
        if len(groups[-1]) * frames_for(len(item[1])) > FRAMES_PER_BATCH:
            groups.append([])
        groups[-1].append(item)
    return groups


def plain_batches(samples: list[Sample]) -> list[Batch]:
    described = [(s, features(s.points, s.ends, 1.0, 0.0)) for s in samples]
    return [pad(group) for group in by_length(described)]


def endless_varied_batches(samples: list[Sample]) -> Iterator[Batch]:
    while True:
        shuffled = random.sample(samples, len(samples))
        sorts = -(-len(shuffled) // SAMPLES_PER_SORT)
        for part in range(sorts):
            chosen = with_phrases(shuffled[part::sorts])
            groups = by_length(
                [(s, varied_features(s.points, s.ends, s.kind == "char")) for s in chosen]
            )
            random.shuffle(groups)
            yield from map(pad, groups)
