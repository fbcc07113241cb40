import base64
import io
import sys

import numpy as np
from gnuradio import gr

from ncflow_transmitter import Transmitter, read_tables


class TransmitterBlock(gr.basic_block):
    """Turns a stream of points into OFDM samples.

    After `symbols` symbols it sends the tail, and starts again from silence. With 0 it never does.
    """

    def __init__(self, symbols=0):
        gr.basic_block.__init__(self, name="ncflow transmitter", in_sig=[np.complex64], out_sig=[np.complex64])
        self._symbols = symbols
        self._tables = read_tables(io.BytesIO(base64.b64decode(TABLES)))
        self._transmitter = Transmitter(DESIGN, self._tables)
        # Points that do not yet fill a symbol, and samples for which there was no room.
        self._points = self._samples = np.zeros(0, np.complex64)
        self.set_relative_rate((DESIGN["fftSize"] + DESIGN["cpLengths"][0]) / DESIGN["points"])
        self.set_tag_propagation_policy(gr.TPP_DONT)

    def forecast(self, _noutput_items, ninputs):
        # Asking for nothing keeps the block running until it has sent all that it holds.
        return [0 if len(self._samples) else 1] * ninputs

    def general_work(self, input_items, output_items):
        if len(self._samples) == 0:
            self.consume(0, self._take(input_items[0]))
        count = min(len(self._samples), len(output_items[0]))
        output_items[0][:count], self._samples = self._samples[:count], self._samples[count:]
        return count

    def _take(self, offered):
        """Sends what it can of these points within the burst, and gives how many it took."""
        size = DESIGN["points"]
        # Arrays of a few symbols stay in the cache.
        offered = offered[: 32 * size]
        if self._symbols > 0:
            offered = offered[: (self._symbols - self._transmitter.sent) * size - len(self._points)]
        points = np.concatenate([self._points, offered])
        whole = len(points) // size * size
        self._samples, self._points = self._transmitter.push(points[:whole]), points[whole:]
        if 0 < self._symbols == self._transmitter.sent:
            self._samples = np.concatenate([self._samples, self._transmitter.flush()])
            self._transmitter = Transmitter(DESIGN, self._tables)
        return len(offered)

    def stop(self):
        if len(self._points):
            print(f"The last {len(self._points)} points were not sent: a symbol takes {DESIGN['points']}.", file=sys.stderr)
        return True


DESIGN = {}
TABLES = ""
