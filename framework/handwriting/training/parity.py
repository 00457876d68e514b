"""Prints the feature sums that the Rust test `agrees_with_the_trainer` expects."""

import numpy as np

from features import features


def main() -> None:
    t = np.arange(200) / 10
    loops = np.stack((6 * t + 11 * np.sin(t), 20 * np.cos(t) + t), axis=1)
    y_up = np.concatenate((loops, [[10, 31], [53, 34], [90, 55]]))
    rows = features(y_up * [1, -1], np.array([200, 202, 203]), 1.0, 0.0)
    print(", ".join(f"{total:.2f}" for total in rows.sum(axis=0)))


if __name__ == "__main__":
    main()
