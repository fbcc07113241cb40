"""The optimal smoother as one dense least-squares problem. Run this file to rewrite optimal.json.

Each subcarrier's pulse gets a on its own first L samples and b on the next symbol's, fitted together. ncflow fits one
end and negates it for the other, so this is a check by another route.
"""

import json
from pathlib import Path

import numpy as np
from model import EVA_DELAYS_NS, EVA_POWERS, GRID, Link, exact_psd

LINK = Link()
FREQUENCIES = np.fft.fftfreq(GRID) * LINK.fftSize  # in subcarriers
FROM_CENTRE = FREQUENCIES + 0.5
GUARD, RANK, REGULARIZATION = 32, 10, 1e-8


def echo_matrix(length: int) -> np.ndarray:
    """Q, such that a^H Q a is the energy of a that EVA's delays carry onto the used subcarriers."""
    u, q = np.arange(length), 0
    for delay, power in zip(np.round(EVA_DELAYS_NS * 1e-9 * LINK.fftSize * LINK.spacingHz), EVA_POWERS):
        seen = LINK.tones(u) * (u + delay >= LINK.cp())[:, None]
        q = q + power * seen @ seen.conj().T
    return q


def solve(length: int, interference_weight: float) -> tuple[np.ndarray, float]:
    """The pulses, one to a column, and their SIR in dB."""
    body = LINK.tones(np.arange(-LINK.cp(), LINK.fftSize))
    edge = len(LINK.omega) / 2 + GUARD
    root_weight = np.where(abs(FROM_CENTRE) >= edge, (FROM_CENTRE / edge) ** 2, 0)[:, None] / GRID**0.5
    places = np.r_[np.arange(length), len(body) + np.arange(length)]
    spectra = root_weight * np.exp(-2j * np.pi * np.outer(np.arange(GRID), places) / GRID)
    echo = np.kron(np.eye(2), echo_matrix(length))
    normal = spectra.conj().T @ spectra + interference_weight * echo + REGULARIZATION * np.eye(2 * length)
    targets = -spectra.conj().T @ (root_weight * np.fft.fft(body, GRID, axis=0))

    free = np.linalg.solve(normal, targets)
    shapes = np.linalg.svd(np.c_[free[:length], free[length:]], full_matrices=False)[0][:, :RANK]
    basis = np.kron(np.eye(2), shapes)
    ends = basis @ np.linalg.solve(basis.conj().T @ normal @ basis, basis.conj().T @ targets)

    pulses = np.pad(body, ((0, length), (0, 0)))
    pulses[places] += ends
    return pulses, -10 * np.log10(np.vdot(ends, echo @ ends).real / len(LINK.omega))


def figures(length: int, interference_weight: float) -> dict:
    pulses, sir_db = solve(length, interference_weight)
    psd, f = exact_psd(pulses), abs(FREQUENCIES)
    aclr = psd[abs(FROM_CENTRE) <= 128].sum() / psd[abs(FROM_CENTRE - 1000 / 3) <= 128].sum()
    level = psd[abs(f - 200) < 4].mean() / psd[f < 100].mean()
    block = {"type": "optimal-smoother", "length": length, "guard": GUARD, "rank": RANK,
             "interferenceWeight": interference_weight, "regularization": REGULARIZATION}
    return {"block": block, "aclrDb": round(10 * np.log10(aclr), 2), "evaSirDb": round(sir_db, 2),
            "dbrAt200": round(10 * np.log10(level), 2)}


if __name__ == "__main__":
    rows = [figures(144, 1e-3), figures(72, 0)]
    (Path(__file__).parent / "optimal.json").write_text("[\n" + ",\n".join(map(json.dumps, rows)) + "\n]\n")
