"""Sets words side by side, because the collections have few short lines to teach spaces."""

import random

import numpy as np

from dataset import Sample

JOINED_SHARE = 0.3


def widest_gap(word: Sample) -> float:
    """The widest stretch of x that no stroke covers."""
    starts = np.concatenate(([0], word.ends[:-1]))
    lefts = np.minimum.reduceat(word.points[:, 0], starts)
    rights = np.maximum.reduceat(word.points[:, 0], starts)
    order = lefts.argsort()
    return float((lefts[order][1:] - np.maximum.accumulate(rights[order])[:-1]).max(initial=0))


def join(first: Sample, second: Sample) -> Sample:
    spread = (first.points[:, 1].std() + second.points[:, 1].std()) / 2
    gap = 1.3 * max(widest_gap(first), widest_gap(second)) + spread * random.uniform(1.0, 4.5)
    shift = (
        first.points[:, 0].max() + gap - second.points[:, 0].min(),
        np.median(first.points[:, 1]) - np.median(second.points[:, 1]),
    )
    return Sample(
        f"{first.label} {second.label}",
        first.writer,
        "line",
        np.concatenate((first.points, second.points + shift)),
        np.concatenate((first.ends, second.ends + len(first.points))),
    )


def with_phrases(samples: list[Sample]) -> list[Sample]:
    """Replaces some of the words with pairs by one writer."""
    result: list[Sample] = []
    waiting: dict[str, Sample] = {}
    for sample in samples:
        # Punctuation sits off the centre line, and there is no baseline to place it by.
        if sample.kind != "word" or not sample.label[0].isalnum() or random.random() > JOINED_SHARE:
            result.append(sample)
        elif sample.writer in waiting:
            result.append(join(waiting.pop(sample.writer), sample))
        else:
            waiting[sample.writer] = sample
    return result + list(waiting.values())
