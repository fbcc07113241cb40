"""What SciPy and GNU Radio make of one short input. Run this file, with both installed, to rewrite signal-blocks.json."""

import json
from pathlib import Path

import numpy as np
from gnuradio import analog, blocks, filter, gr
from scipy import signal

random = np.random.default_rng(1)
draw = lambda count: np.round(random.normal(size=2 * count), 2).view(complex)
flat = lambda values: [float(f"{value:.13g}") for value in np.asarray(values, complex).view(float)]
pairs = lambda taps: [[tap.real, tap.imag] for tap in taps]
x, short, long = draw(40), draw(7), draw(71)


def gnuradio(*chain):
    top, sink = gr.top_block(), blocks.vector_sink_c()
    top.connect(*chain, sink)
    top.run()
    return sink.data()


through = lambda block, lead=0: gnuradio(blocks.vector_source_c([*np.zeros(lead), *x, *np.zeros(200)]), block)[:24]
resampler = lambda up, down, **more: dict(type="resample", up=up, down=down, taps=pairs(short), removeDelay=False) | more
fir = lambda taps, **more: dict(type="fir-filter", taps=pairs(taps), **more)
cases = {
    "scipy": [
        (fir(short), signal.convolve(x, short)),
        (fir(long, removeDelay=True), signal.convolve(x, long)[35:]),
        (dict(type="tdl-channel", taps=pairs(short)), signal.convolve(x, short)),
        *[(resampler(up, down), signal.upfirdn(short, x, up, down)) for up, down in [(3, 2), (1, 3), (4, 6)]],
    ],
    "scipyStart": [(resampler(2, 3, removeDelay=True), signal.resample_poly(x, 2, 3, window=short / 2))],
    "gnuradio": [
        (dict(type="gain", db=-6), through(blocks.multiply_const_cc(10 ** (-6 / 20)))),
        (dict(type="delay", samples=5), through(blocks.delay(gr.sizeof_gr_complex, 5))),
        (dict(type="head", samples=9), through(blocks.head(gr.sizeof_gr_complex, 9))),
        (fir(short), through(filter.fir_filter_ccc(1, short))),
        # GNU Radio's resampler starts once its branches, here of three taps, are full. Silence fills them.
        (resampler(3, 2), through(filter.rational_resampler_ccc(3, 2, short), lead=2)),
    ],
}
tone = gnuradio(analog.sig_source_c(48e3, analog.GR_COS_WAVE, -1234.5, 0.1, 0, np.pi / 6), blocks.head(gr.sizeof_gr_complex, 24))
data = {name: [dict(block=block, output=flat(y)) for block, y in each] for name, each in cases.items()}
Path(__file__).with_suffix(".json").write_text(json.dumps(dict(input=flat(x), tone=flat(tone), **data)) + "\n")
