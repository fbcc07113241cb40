"""Compiles transmitter.grc, runs it on the test vector, and says whether it gives ncflow's samples."""
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

here = Path(__file__).resolve().parent
with tempfile.TemporaryDirectory() as folder:
    subprocess.run(["grcc", "--output", folder, here / "transmitter.grc"], check=True, stdout=subprocess.DEVNULL)
    subprocess.run([sys.executable, "transmitter.py", "--points", here / "test-points.cf32"], check=True, cwd=folder)
    samples = np.fromfile(Path(folder) / "samples.cf32", np.complex64)

expected = np.fromfile(here / "test-samples.cf32", "<c8")
worst = np.abs(samples - expected).max() if len(samples) == len(expected) else np.inf
passes = worst <= 1e-6 * max(1, np.abs(expected).max())
print(f"{'PASS' if passes else 'FAIL'}: {len(samples)} samples of {len(expected)} differ by at most {worst:.1e}.")
sys.exit(not passes)
