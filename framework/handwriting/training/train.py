"""Trains the handwriting network. Run it again with the same checkpoint to resume."""

import argparse
import random
import time
from collections import defaultdict
from dataclasses import asdict, dataclass
from itertools import groupby, islice
from pathlib import Path

import torch
from torch import Tensor
from torch.nn import functional
from torch.optim import AdamW, Muon, Optimizer

import augment
import dataset
from batches import Batch, endless_varied_batches, plain_batches
from network import Network, encode, export

PEAK_RATE = 3e-3
WARM_UP_STEPS = 100
BATCHES_PER_STEP = 3
SECONDS_PER_CHECKPOINT = 300


@dataclass
class Progress:
    steps: int = 0
    samples: int = 0
    seconds: float = 0.0


def optimisers_for(network: Network) -> list[Optimizer]:
    """Muon for the trunk's matrices, where it learns the most per pass; AdamW for the rest."""
    matrices = [p for p in network.trunk.parameters() if p.ndim == 2]
    rest = [p for p in network.parameters() if all(p is not matrix for matrix in matrices)]
    return [
        Muon(matrices, weight_decay=0.1, ns_steps=4, adjust_lr_fn="match_rms_adamw"),
        AdamW(rest, betas=(0.9, 0.98), weight_decay=0.01, fused=True),
    ]


def loss_of(network: Network, batch: Batch, bfloat16: bool) -> Tensor:
    """CTC loss on everything, plus the character head's loss on lone characters."""
    with torch.autocast("cpu", enabled=bfloat16):
        frames, characters = network(batch.inputs)
    labels = [encode(sample.label) for sample in batch.samples]
    sequence_loss = functional.ctc_loss(
        frames.log_softmax(2),
        torch.tensor([code for label in labels for code in label]),
        torch.full((len(labels),), len(frames)),
        torch.tensor([len(label) for label in labels]),
        reduction="sum",
        zero_infinity=True,
    )
    lone = torch.tensor([label[0] if len(label) == 1 else -1 for label in labels])
    character_loss = functional.cross_entropy(
        characters, lone, ignore_index=-1, reduction="sum", label_smoothing=0.05
    )
    return (sequence_loss + 2 * character_loss) / 1000


@torch.no_grad()
def tuning_report(network: Network, batches: list[Batch]) -> str:
    """Exact matches on the tuning writers, with no word list or character set."""
    network.eval()
    hits: dict[str, list[bool]] = defaultdict(list)
    for batch in batches:
        frames, characters = network(batch.inputs)
        paths, best = frames.argmax(2).T.tolist(), characters.argmax(1).tolist()
        for sample, path, code in zip(batch.samples, paths, best, strict=True):
            read = [code] if sample.kind == "char" else [c for c, _ in groupby(path) if c]
            hits[sample.kind].append(read == encode(sample.label))
    network.train()
    return ", ".join(f"{kind} {sum(h) / len(h):.1%}" for kind, h in sorted(hits.items()))


def save(path: Path, network: Network, optimisers: list[Optimizer], progress: Progress) -> None:
    state = {
        "network": network.state_dict(),
        "optimisers": [optimiser.state_dict() for optimiser in optimisers],
        "progress": asdict(progress),
    }
    path.parent.mkdir(parents=True, exist_ok=True)
    torch.save(state, path.with_suffix(".partial"))
    path.with_suffix(".partial").replace(path)


def restore(path: Path, network: Network, optimisers: list[Optimizer]) -> Progress:
    if not path.exists():
        return Progress()
    state = torch.load(path)
    network.load_state_dict(state["network"])
    for optimiser, saved in zip(optimisers, state["optimisers"], strict=True):
        optimiser.load_state_dict(saved)
    return Progress(**state["progress"])


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="folder of .jsonl.gz ink files")
    parser.add_argument("--checkpoint", type=Path, required=True)
    parser.add_argument("--weights", type=Path, required=True, help="written at each checkpoint")
    parser.add_argument("--minutes", type=float, default=100, help="in total, over all runs")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--bfloat16", action="store_true", help="faster on CPUs that have it")
    return parser.parse_args()


def main() -> None:
    options = arguments()
    torch.set_num_threads(options.threads)
    torch.set_flush_denormal(True)
    torch.manual_seed(0)
    network = Network()
    optimisers = optimisers_for(network)
    progress = restore(options.checkpoint, network, optimisers)
    random.seed(progress.steps)
    augment.seed(progress.steps)
    train, tuning = dataset.load(options.data)
    tuning_batches = plain_batches(tuning[::2])
    batches = endless_varied_batches(train)

    budget = options.minutes * 60
    started = time.monotonic() - progress.seconds
    while progress.seconds < budget:
        pause = min(progress.seconds + SECONDS_PER_CHECKPOINT, budget)
        losses = []
        while progress.seconds < pause:
            warm_up, decay = (progress.steps + 1) / WARM_UP_STEPS, 1 - progress.seconds / budget
            for batch in islice(batches, BATCHES_PER_STEP):
                loss = loss_of(network, batch, options.bfloat16)
                torch.autograd.backward(loss)
                losses.append(loss.item())
                progress.samples += len(batch.samples)
            torch.nn.utils.clip_grad_norm_(network.parameters(), 1.0)
            for optimiser in optimisers:
                optimiser.param_groups[0]["lr"] = PEAK_RATE * min(warm_up, 1.0, 1.2 * decay)
                optimiser.step()
                optimiser.zero_grad()
            progress.steps += 1
            progress.seconds = time.monotonic() - started
        save(options.checkpoint, network, optimisers, progress)
        export(network, options.weights)
        print(
            f"{progress.seconds / 60:.1f} min, step {progress.steps},",
            f"pass {progress.samples / len(train):.1f}, loss {sum(losses) / len(losses):.3f};",
            f"tuning: {tuning_report(network, tuning_batches)}",
            flush=True,
        )


if __name__ == "__main__":
    main()
