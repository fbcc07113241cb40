"""Says whether the transmitter gives ncflow's samples for the test vector, and shows how to use it."""
import json
import sys
from pathlib import Path

import numpy as np

from ncflow_transmitter import Transmitter, read_tables

here = Path(__file__).parent
design = json.loads((here / "ncflow_design.json").read_text("utf-8"))
transmitter = Transmitter(design, read_tables(here / "tables.npz"))
samples = np.concatenate([transmitter.push(np.fromfile(here / "test-points.cf64", "<c16")), transmitter.flush()])

expected = np.fromfile(here / "test-samples.cf64", "<c16")
worst = np.abs(samples - expected).max() if len(samples) == len(expected) else np.inf
passes = worst <= 1e-9 * max(1, np.abs(expected).max())
print(f"{'PASS' if passes else 'FAIL'}: {len(samples)} samples of {len(expected)} differ by at most {worst:.1e}.")
sys.exit(not passes)
