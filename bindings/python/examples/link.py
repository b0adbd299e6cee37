"""A 32-bit payload with a CRC, interleaved, as 16-QAM on Rayleigh fading. Usage: link.py [PLOT.png]"""

import sys

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

import rmfpga

FRAMES, PAYLOAD, EBN0_DB = 20_000, 32, np.arange(4, 15, 2)
LEVELS = np.array([3, 1, -3, -1]) / np.sqrt(10)  # one axis of 16-QAM, by its Gray-coded pair of bits
decoder = rmfpga.Decoder("ensemble", m=6, r=3, checks=1, accept=5)  # half the usual accept suits fading
random = np.random.default_rng(1)
interleaver = random.permutation(decoder.n)


def with_crc(payload: NDArray[np.int8]) -> NDArray[np.int8]:
    """Appends the CRC of x^4 + x + 1, in the four message bits that the payload leaves spare."""
    state = np.full(len(payload), 0b1111)  # A start of 0 would let a frame of zeros pass.
    for bit in payload.T:
        state = (state << 1 & 0b1111) ^ (state >> 3 ^ bit) * 0b0011
    return np.hstack([payload, state[:, None] >> np.arange(4) & 1]).astype(np.int8)


lost, undetected = [], []
for ebn0 in EBN0_DB:
    message = with_crc(random.integers(0, 2, (FRAMES, PAYLOAD), np.int8))
    bits = decoder.encode(message)[:, interleaver].reshape(FRAMES, -1, 2, 2)  # frame, symbol, axis, bit
    n0 = decoder.n / 4 / PAYLOAD / 10 ** (ebn0 / 10)
    fading = random.rayleigh(np.sqrt(0.5), (*bits.shape[:2], 1, 1))  # known to the receiver
    received = fading * LEVELS[bits @ [2, 1], None] + random.normal(0, np.sqrt(n0 / 2), (*bits.shape[:3], 1))
    a, b, c, d = np.moveaxis(-((received - fading * LEVELS) ** 2) / n0, -1, 0)  # each level's log-likelihood
    llrs = np.stack([np.logaddexp(a, b) - np.logaddexp(c, d), np.logaddexp(a, c) - np.logaddexp(b, d)], -1)
    result = decoder.decode(llrs.reshape(FRAMES, -1)[:, np.argsort(interleaver)])
    taken = result.trusted & (with_crc(result.message[:, :PAYLOAD]) == result.message).all(1)
    wrong = (result.message != message).any(1)
    lost.append(np.mean(wrong | ~taken))
    undetected.append(np.mean(wrong & taken))
    print(f"{ebn0:2} dB: {lost[-1]:.5f} lost, {undetected[-1]:.5f} undetected")

plt.semilogy(EBN0_DB, lost, "o-", EBN0_DB, undetected, "s--")
plt.gca().set(xlabel="Eb/N0 of the payload (dB)", ylabel="Share of frames (simulated)")
plt.legend(["lost", "wrong but taken"])
plt.savefig(sys.argv[1] if len(sys.argv) > 1 else "link.png")
