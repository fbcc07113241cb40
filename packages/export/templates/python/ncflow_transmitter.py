"""An OFDM transmitter in NumPy: points -> peak reducers and precoders -> IFFT -> CP -> a transition -> filters."""
import numpy as np


def read_tables(file):
    """The matrices of an .npz file by name. Integers are (re, im) along their last axis, with a scale for each column."""
    with np.load(file) as arrays:
        return {
            name: arrays[name] @ [1, 1j] * arrays[f"{name}_scales"] if arrays[name].ndim == 3 else arrays[name]
            for name in arrays.files
            if not name.endswith("_scales")
        }


def modulate(points, carriers, size):
    spectra = np.zeros((len(points), size), complex)
    spectra[:, carriers] = points
    return np.fft.ifft(spectra, norm="ortho")


class PeakReducer:
    """Keeps the part of what clipping cuts off that lies on the data, and takes it away in the amount that fits best."""

    def __init__(self, design, carriers):
        self.design, self.carriers = design, carriers

    def apply(self, points, _first_symbol):
        size, ceiling = self.design["size"], self.design["ceiling"]
        data = points[:, : len(self.carriers)]
        envelope = modulate(data, self.carriers, size)
        for _ in range(self.design["passes"]):
            power = envelope.real**2 + envelope.imag**2
            rows, columns = np.nonzero(power > self.design["threshold"])
            cut = envelope[rows, columns] * (1 - np.sqrt(ceiling / power[rows, columns]))
            excess = np.zeros_like(envelope)
            excess[rows, columns] = cut
            correction = np.fft.fft(excess, norm="ortho")[:, self.carriers]
            correction[:, self.design["pilots"]] = 0
            change = modulate(correction, self.carriers, size)
            at_peaks = change[rows, columns]
            fit = np.bincount(rows, (cut * at_peaks.conj()).real, len(points))
            energy = np.bincount(rows, np.abs(at_peaks) ** 2, len(points))
            amount = (fit / np.where(energy > 0, energy, 1))[:, None]
            data -= amount * correction
            envelope -= amount * change


class Precoder:
    """Adds shapes[p] (end^H last - measures[p]^H points). With an end, the first symbol stays as it is."""

    def __init__(self, design, tables):
        self.measures = [tables[name].conj().T for name in design["measures"]]
        self.shapes = [tables[name] for name in design["shapes"]]
        self.end = tables[design["end"]].conj().T if "end" in design else None
        self.rows = slice(design["firstRow"], design["firstRow"] + len(self.shapes[0]))
        self.ending = 0

    def apply(self, points, first_symbol):
        count = self.measures[0].shape[1]
        for symbol, row in enumerate(points, first_symbol):
            place = symbol % len(self.shapes)
            if symbol > 0 or self.end is None:
                row[self.rows] += self.shapes[place] @ (self.ending - self.measures[place] @ row[:count])
            if self.end is not None:
                self.ending = self.end @ row[:count]


class Transition:
    """Measures the jump at each join, on the points or for a cross-fade on the samples, and gives what fills it."""

    def __init__(self, design, tables, carriers, size):
        self.shapes, self.lead, self.size = tables[design["shapes"]], design["lead"], size
        self.end = tables[design["end"]].conj() if "end" in design else None
        self.carriers = carriers
        self.ending = np.zeros((1, len(self.shapes) if self.end is None else self.end.shape[1]))

    def measure(self, points, bodies, back):
        """At so many samples before each body. By the period, 0 is also its end."""
        if self.end is None:
            return bodies[:, (np.arange(len(self.shapes)) - self.lead - back) % self.size]
        turns = np.exp(-2j * np.pi * (self.carriers * back % self.size) / self.size)
        return points @ (turns[:, None] * self.end)

    def fill(self, jumps):
        if self.end is not None:
            return jumps @ self.shapes.T
        # Before the join, the samples are the last symbol's already.
        return jumps * (self.shapes[:, 0].real - (np.arange(len(self.shapes)) < self.lead))

    def before(self, points, bodies, cps):
        """What to add about the join before each of these symbols."""
        endings = np.concatenate([self.ending, self.measure(points, bodies, 0)])
        jumps, self.ending = endings[:-1], endings[-1:]
        for cp in set(cps):
            rows = np.equal(cps, cp)
            jumps[rows] -= self.measure(points, bodies, cp)[rows]
        return self.fill(jumps)


class Filter:
    """y[n] = sum of taps[i] x[n + advance - i]: a short one directly, and a long one by overlap-save."""

    MOST_DIRECT_TAPS = 32

    def __init__(self, design, tables):
        self.taps = tables[design["taps"]][:, 0]
        self.past = np.zeros(len(self.taps) - 1, complex)
        self.to_skip = design["advance"]
        self.response = np.fft.fft(self.taps, 1 << (4 * len(self.taps)).bit_length())

    def convolve(self, line):
        memory, size = len(self.past), len(self.response)
        if len(self.taps) <= self.MOST_DIRECT_TAPS:
            return np.convolve(line, self.taps)[memory : len(line)]
        padded = np.concatenate([line, np.zeros(size)])
        frames = np.lib.stride_tricks.sliding_window_view(padded, size)[: len(line) - memory : size - memory]
        return np.fft.ifft(np.fft.fft(frames) * self.response)[:, memory:].ravel()[: len(line) - memory]

    def push(self, samples):
        if len(samples) == 0:
            return samples
        line = np.concatenate([self.past, samples])
        out = self.convolve(line)[self.to_skip :]
        self.past = line[len(samples) :]
        self.to_skip = max(0, self.to_skip - len(samples))
        return out

    def flush(self, samples):
        return self.push(np.concatenate([samples, np.zeros_like(self.past)]))


class Transmitter:
    """One burst, from silence and back to it."""

    def __init__(self, design, tables):
        self.size, self.cps, self.count = design["fftSize"], design["cpLengths"], design["points"]
        self.carriers = np.array(design["carriers"])
        self.steps = [
            Precoder(step, tables) if step["form"] == "precoder" else PeakReducer(step, self.carriers[: self.count])
            for step in design["steps"]
        ]
        self.join, self.opening = (
            Transition(design[name], tables, self.carriers, self.size) if name in design else None
            for name in ("join", "opening")
        )
        self.filters = [Filter(each, tables) for each in design["filters"]]
        self.sent = 0
        # The last samples of a symbol wait here if the next transition starts among them.
        self.held = np.zeros(0, complex)

    def push(self, points):
        """Takes whole symbols, a row of points each, and gives the samples that are now complete."""
        given = np.reshape(points, (-1, self.count))
        if len(given) == 0:
            return np.zeros(0, complex)
        points = np.zeros((len(given), len(self.carriers)), complex)
        points[:, : self.count] = given
        for step in self.steps:
            step.apply(points, self.sent)
        bodies = modulate(points, self.carriers, self.size)
        cps = [self.cps[(self.sent + i) % len(self.cps)] for i in range(len(points))]
        parts = [part for body, cp in zip(bodies, cps) for part in (body[self.size - cp :], body)]
        samples = np.concatenate([self.held, *parts])
        if self.join:
            samples = self.smooth(samples, points, bodies, cps)
        self.sent += len(points)
        for each in self.filters:
            samples = each.push(samples)
        return samples

    def smooth(self, samples, points, bodies, cps):
        start = len(self.held) - self.join.lead
        for symbol, (added, cp) in enumerate(zip(self.join.before(points, bodies, cps), cps), self.sent):
            if symbol == 0:
                (added,) = self.opening.before(points[:1], bodies[:1], cps[:1])
            samples[max(0, start) :][: len(added)] += added
            start += cp + self.size
        samples, self.held = samples[:start], samples[start:]
        return samples

    def flush(self):
        """Gives what is left, with the tail."""
        samples = np.zeros(0, complex)
        if self.sent == 0:
            return samples
        if self.join:
            (samples,) = self.join.fill(self.join.ending)
            samples[: self.join.lead] += self.held
        for each in self.filters:
            samples = each.flush(samples)
        return samples
