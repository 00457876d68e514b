"""The network and its file format. `src/network/` runs the same layers in Rust."""

import struct
from pathlib import Path

import torch
from torch import Tensor, nn
from torch.nn import functional

from features import FEATURES

# Class 0 is the CTC blank; the rest are printable ASCII, from the space on.
CLASSES = 96
POINTS_PER_FRAME = 4
WIDTH = 256
MAGIC = b"QHW1"


def encode(label: str) -> list[int]:
    return [ord(character) - 31 for character in label]


class Convolution(nn.Module):
    """A linear map over a sliding window, then layer normalisation and ReLU."""

    def __init__(self, inputs: int, outputs: int, window: int, stride: int) -> None:
        super().__init__()
        self.window, self.stride = window, stride
        self.linear = nn.Linear(inputs * window, outputs)
        self.norm = nn.LayerNorm(outputs)

    def forward(self, x: Tensor) -> Tensor:
        margin = (self.window - self.stride) // 2
        steps = len(x)
        x = functional.pad(x, (0, 0, 0, 0, margin, margin))
        windows = torch.cat([x[k : k + steps : self.stride] for k in range(self.window)], dim=2)
        return functional.relu(self.norm(self.linear(windows)))


class Recurrence(nn.Module):
    """A residual bidirectional LSTM, then layer normalisation."""

    def __init__(self) -> None:
        super().__init__()
        self.lstm = nn.LSTM(WIDTH, WIDTH // 2, bidirectional=True)
        self.norm = nn.LayerNorm(WIDTH)

    def forward(self, x: Tensor) -> Tensor:
        dropped = x
        if self.training:
            # One mask for all frames costs far less than a mask for each.
            dropped = x * functional.dropout(torch.ones_like(x[:1]), 0.1)
        out: Tensor = self.norm(x + 2 * self.lstm(dropped)[0])
        return out


class Network(nn.Module):
    """Maps time x batch x features to scores per frame, and to scores as a lone character."""

    def __init__(self) -> None:
        super().__init__()
        self.trunk = nn.Sequential(
            Convolution(FEATURES, 96, window=6, stride=2),
            Convolution(96, 128, window=4, stride=2),
            Convolution(128, WIDTH, window=3, stride=1),
            Recurrence(),
            Recurrence(),
        )
        self.frame_head = nn.Linear(WIDTH, CLASSES)
        self.character_head = nn.Linear(WIDTH, CLASSES)

    def forward(self, x: Tensor) -> tuple[Tensor, Tensor]:
        hidden = self.trunk(x)
        return self.frame_head(hidden).float(), self.character_head(hidden.mean(0)).float()


def export(network: Network, path: Path) -> None:
    """Writes the magic, then each tensor in order: a u32 count and that many f16, little-endian."""
    parts = [MAGIC]
    for tensor in network.parameters():
        parts += [
            struct.pack("<I", tensor.numel()),
            tensor.detach().numpy().astype("<f2").tobytes(),
        ]
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(b"".join(parts))
