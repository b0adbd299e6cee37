"""The bit-exact model of rmfpga's Reed-Muller decoders, on numpy arrays.

>>> import numpy as np, rmfpga
>>> decoder = rmfpga.Decoder("ensemble", m=6, r=3, checks=1)
>>> word = decoder.encode(np.ones(decoder.k))
>>> result = decoder.decode(1.0 - 2.0 * word)
>>> bool(result.trusted and result.message.all())
True
"""

from ._decoder import Decoder, Result

__all__ = ["Decoder", "Result"]
