"""What a strong neighbour, whose symbols do not line up with ours, leaves on our subcarriers.

    python3 neighbour.py        # writes neighbour.json

Both use the paper's link. The neighbour is 30 dB stronger, `delay` samples late, and `gap` empty subcarriers above us.
"""
import json
from pathlib import Path

import numpy as np
from scipy import signal

from model import Link, crossfade, map_bytes, modulate, smooth, smoother

LINK, STRONGER_DB, SYMBOLS = Link(), 30, 1000
FFT, CP, USED = LINK.fftSize, LINK.cp(), np.arange(-128, 128)
POINTS = map_bytes(LINK, np.random.default_rng(1).bytes(128 * SYMBOLS))

SCHEMES = [
    ({"type": "bypass"}, modulate(LINK, POINTS)),
    ({"type": "wola", "length": 144}, smooth(LINK, POINTS, crossfade(LINK, 144))),
    ({"type": "td-smoother", "order": 4, "length": 144}, smooth(LINK, POINTS, smoother(LINK, 4, 144))),
]
# gap, delay, taper, and whether a channel filter comes first
CASES = [(32, 1096, 0, False), (77, 1096, 72, False), (4, 300, 144, False), (150, 4000, 17, False), (32, 1096, 0, True)]


def sir_db(sent, gap, delay, taper, is_filtered):
    time = np.arange(SYMBOLS * (FFT + CP))
    shift = (len(USED) + gap) / FFT
    air = 10 ** (STRONGER_DB / 20) * np.r_[np.zeros(delay), sent][time] * np.exp(2j * np.pi * shift * time)
    if is_filtered:
        count, beta = signal.kaiserord(100, 2 * gap / FFT)
        air = signal.fftconvolve(air, signal.firwin(count | 1, shift, window=("kaiser", beta)), "same")
    # The whole window, with both ramps, and a plain DFT: no folding, so it checks that too.
    rise = np.sin(np.pi * (np.arange(taper) + 0.5) / (2 * max(taper, 1))) ** 2
    window = np.r_[rise, np.ones(FFT - taper), 1 - rise]
    dft = np.exp(-2j * np.pi * np.outer(np.arange(-taper, FFT), USED) / FFT) / np.sqrt(FFT)
    points = (air.reshape(SYMBOLS, -1)[3:-3, CP - taper:] * window) @ dft
    return round(-10 * np.log10((abs(points) ** 2).mean()), 2)


if __name__ == "__main__":
    rows = [{"scheme": scheme, **dict(zip(["gap", "delay", "taper", "isFiltered"], case)), "sirDb": sir_db(sent, *case)}
            for scheme, sent in SCHEMES for case in CASES]
    (Path(__file__).parent / "neighbour.json").write_text("[\n" + ",\n".join(map(json.dumps, rows)) + "\n]\n")
