"""Reads the ink files and splits them by writer."""

import gzip
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Split = Literal["train", "tuning", "test"]
Kind = Literal["char", "word", "line"]

# File name, what it holds, and how often each sample is drawn in one pass.
SOURCES: list[tuple[str, Kind, int]] = [
    ("unipen-chars", "char", 1),
    ("pendigits", "char", 2),
    ("uji1", "char", 3),
    ("omniglot-latin", "char", 2),
    ("unipen-words", "word", 1),
    ("unipen-lines", "line", 1),
]


@dataclass(frozen=True)
class Sample:
    """All points of one piece of ink, and the index just past the end of each stroke."""

    label: str
    writer: str
    kind: Kind
    points: NDArray[np.float64]
    ends: NDArray[np.int64]


def split_of(writer: str) -> Split:
    """Goes by the writer's number, so a writer is on the same side in every file."""
    number = int(writer.rsplit("-", 1)[1])
    if number % 7 == 0:
        return "test"
    return "tuning" if number % 14 == 3 else "train"


def load(folder: Path) -> tuple[list[Sample], list[Sample]]:
    """Returns the training and tuning samples. Test writers are dropped as they are read."""
    train: list[Sample] = []
    tuning: list[Sample] = []
    for name, kind, repeats in SOURCES:
        with gzip.open(folder / f"{name}.jsonl.gz", "rt", encoding="utf-8") as lines:
            for record in map(json.loads, lines):
                split = split_of(record["writer"])
                strokes = [stroke for stroke in record["strokes"] if stroke]
                label = " ".join(record["label"].split())
                if split == "test" or not strokes or not label:
                    continue
                points = np.array([p[:2] for stroke in strokes for p in stroke], dtype=np.float64)
                ends = np.cumsum([len(stroke) for stroke in strokes], dtype=np.int64)
                sample = Sample(label, record["writer"], kind, points, ends)
                if split == "train":
                    train.extend([sample] * repeats)
                else:
                    tuning.append(sample)
    return train, tuning
