"""Prints how many RM(6,3) frames a second one core decodes from float32, at 4 dB."""

import time

import numpy as np

import rmfpga

random = np.random.default_rng(1)
for design in ("ensemble", "soft", "fast"):
    decoder = rmfpga.Decoder(design)
    words = decoder.encode(random.integers(0, 2, (500_000, decoder.k), np.uint8))
    sigma = np.sqrt(decoder.n / (2 * decoder.k * 10**0.4))
    llrs = (1.0 - 2.0 * words + random.normal(0, sigma, words.shape)).astype(np.float32)
    times = []
    for _ in range(3):
        began = time.process_time()  # It counts every thread, the garbage collector's too.
        decoder.decode(llrs)
        times.append(time.process_time() - began)
    print(f"{design}: {len(llrs) / min(times):,.0f} frames a second of CPU time")
