"""An independent model of a base station's transmitter test.

    python3 transmitter.py > transmitter.json

The link is NR 20 MHz at 15 kHz, twice oversampled, with one CP length. The limits are TS 38.104's for a wide-area
base station at 46 dBm: Category B option 2 emissions, and EVM at both ends of a window of 58/144 of the CP.
"""
import json

import numpy as np
from scipy import signal

FFT, CP, SPACING, CHANNEL, POWER_DBM = 4096, 288, 15e3, 20e6, 46
RATE = FFT * SPACING
UNSEEN = 86  # Samples on each side of a join that neither EVM window holds: (CP - W) / 2.
# From and to (MHz from the channel's edge to the filter's centre), dBm at each, and the filter's width in Hz.
MASK = [(0.015, 0.215, -14, -14, 30e3), (0.215, 1.015, -14, -26, 30e3), (1.015, 1.5, -26, -26, 30e3),
        (1.5, 10.5, -13, -13, 1e6), (10.5, 20.2, -15, -15, 1e6)]


def carriers(blocks):
    return np.arange(-6 * blocks, 6 * blocks)


def mask_margin(samples):
    """The least margin in dB, with the mean power taken as POWER_DBM."""
    hz, density = signal.welch(samples, RATE, ("kaiser", 9), 2 ** 16, return_onesided=False, detrend=False)
    hz, power = np.fft.fftshift(hz), np.fft.fftshift(density) / density.sum()
    below = lambda f: np.interp(f, hz + RATE / 2 ** 17, np.cumsum(power))
    margins = []
    for start, stop, first, last, width in MASK:
        offsets = np.linspace(start, stop, 60) * 1e6
        for centres in (CHANNEL / 2 + offsets, -CHANNEL / 2 - offsets):
            dbm = POWER_DBM + 10 * np.log10(below(centres + width / 2) - below(centres - width / 2) + 1e-30)
            margins.append((np.linspace(first, last, 60) - dbm).min())
    return min(margins)


def evm_percent(samples, points, k):
    """The worse of the two windows, after one fitted gain for each subcarrier."""
    rows = samples[:len(points) * (FFT + CP)].reshape(len(points), -1)

    def at(start):
        got = np.fft.fft(rows[:, start:start + FFT])[:, k]
        gain = (got * points.conj()).sum(0) / (abs(points) ** 2).sum(0)
        return 100 * np.sqrt((abs(got / gain - points) ** 2).mean() / (abs(points) ** 2).mean())

    return max(at(UNSEEN), at(CP - UNSEEN))


def aclr_db(samples, k):
    hz, density = signal.welch(samples, RATE, ("kaiser", 14), 2 ** 15, 7 * 2 ** 12, return_onesided=False, detrend=False)
    # A neighbour's filter is as wide as the standard's 106 blocks, whatever is sent.
    power = lambda centre, count=12 * 106: density[abs(hz - centre) <= count * SPACING / 2].sum()
    return 10 * np.log10(power(0, len(k)) / max(power(CHANNEL), power(-CHANNEL)))


def transmit(points, k, n=np.zeros(0, int), shapes=None):
    """Adds `shapes @ jump` at the samples n from each join. A jump is the last symbol, continued, less the next."""
    grid = np.zeros((len(points), FFT), complex)
    grid[:, k] = points
    body = np.fft.ifft(grid) * FFT
    samples = np.hstack([body[:, -CP:], body]).ravel()
    if len(n):
        jumps = np.roll(points, 1, axis=0) - points * np.exp(-2j * np.pi * k * CP / FFT)
        for i, transition in enumerate(jumps @ shapes.T):
            samples[(i * (FFT + CP) + n) % len(samples)] += transition
    return samples


def cross_fade(k, length, lead):
    n = np.arange(length) - lead
    fade = 0.5 + 0.5 * np.cos(np.pi * (np.arange(length) + 0.5) / length)
    return n, (fade - (n < 0))[:, None] * np.exp(2j * np.pi * np.outer(n, k) / FFT)


def limit(samples, back_off_db, power):
    """A perfectly linearised amplifier, which saturates this far above that power."""
    ceiling = 10 ** (back_off_db / 20) * np.sqrt(power)
    return samples * np.minimum(1, ceiling / np.maximum(abs(samples), 1e-30))


def qam256(symbols, count):
    """Points of unit power from Park and Miller's generator, so that the tests can send the same."""
    state, levels = 1, []
    for _ in range(2 * symbols * count):
        state = state * 48271 % 2147483647
        levels.append(2 * (state % 16) - 15)
    return np.reshape(levels, (symbols, count, 2)) @ [1, 1j] / np.sqrt(170)


if __name__ == "__main__":
    cases = []
    for blocks, fade, lead, back_off in ((106, 0, 0, 0), (106, 116, 0, 0), (110, 116, 0, 0), (106, 300, 150, 0),
                                         (106, 116, 0, 6), (110, 0, 0, 4)):
        k = carriers(blocks)
        points = qam256(280, len(k))
        samples = transmit(points, k, *(cross_fade(k, fade, lead) if fade else ()))
        samples = limit(samples, back_off, len(k)) if back_off else samples
        cases.append({"blocks": blocks, "fade": fade, "lead": lead, "backOffDb": back_off,
                      "maskMarginDb": round(mask_margin(samples), 3), "aclrDb": round(aclr_db(samples, k), 3),
                      "evmPercent": round(evm_percent(samples, points, k), 3)})
    print(json.dumps(cases))
