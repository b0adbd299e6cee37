"""The decoder, and the checks that turn any array into what the library takes."""

import dataclasses
import math
import numbers
import weakref
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _library

# Frames go to the library in blocks of about so many values, which bounds the copy and lets Ctrl-C in.
_BLOCK_VALUES = 1 << 18
_RESULT_WORDS = 8  # the 32-bit words of an rmfpga_result


@dataclasses.dataclass(frozen=True, eq=False)
class Result:
    """What a decoder made of some frames. Each array has the leading shape of the input.

    Attributes:
        word: The decoded bits, of shape (..., n).
        message: The message bits, of shape (..., k). They are zeros where there is no codeword.
        codeword: Whether the word is a codeword that passes the checks.
        iterations: The passes that the frame took.
        trusted: Whether the decoder vouches for the word. Designs other than "ensemble" trust every codeword.
        cost: The sum of the magnitudes that the word contradicts. It is 0 for designs other than "ensemble".
        total: The sum of all the frame's magnitudes, after scaling. It too is 0 for other designs.
    """

    word: NDArray[np.int8]
    message: NDArray[np.int8]
    codeword: NDArray[np.bool_]
    iterations: NDArray[np.int32]
    trusted: NDArray[np.bool_]
    cost: NDArray[np.int32]
    total: NDArray[np.int32]


class Decoder:
    """A decoder that gives the same results as the RTL, bit for bit.

    Threads may share it, and it can be pickled. Bad input raises ValueError.

    Args:
        design: "ensemble" or "soft" for soft values, and "fast" or "paper" for hard decisions.
        **settings: The flags of `rmfpga decode`, with _ for -, such as m, r, llr_bits, nmax, checks, reject,
            scale, gain and llr_positive. jobs is the number of threads in a call: 1 by default, or 0 for all CPUs.

    Attributes:
        n: The bits of a word.
        k: The bits of a message.
        parameters: The design's name and the settings, as they were given.
    """

    def __init__(self, design: str = "fast", **settings: float | str | None) -> None:
        self.parameters = {name: value for name, value in {"design": design, **settings}.items() if value is not None}
        for name, value in self.parameters.items():
            if len(f"{name}={value}".replace("\0", " ").split()) != 1:
                raise ValueError(f"{name} is {value!r}, but must be one number or one word")
        self._opened: int | None = None
        self.n, self.k, self._value_bits = (self._get(name) for name in ("n", "k", "value_bits"))

    def __repr__(self) -> str:
        return f"Decoder({', '.join(f'{name}={value!r}' for name, value in self.parameters.items())})"

    def __getstate__(self) -> dict[str, object]:
        # The copy opens its decoder on first use. An error while a worker unpickles it would hang a Pool.
        return {**self.__dict__, "_opened": None}

    def encode(self, messages: ArrayLike) -> NDArray[np.int8]:
        """Turns bits of shape (..., k) into codewords of shape (..., n).

        The bits are signed, as are those of a Result, so that 1 - 2 * word gives -1 and not 255.
        """
        bits = _frames("messages", messages, self.k)
        if not _only_bits(bits):
            raise ValueError("the messages must hold only 0 and 1")
        packed = np.ascontiguousarray(bits, np.uint8)
        words = np.empty((*bits.shape[:-1], self.n), np.int8)
        _library.call("encode", self._handle(), bits.size // self.k, packed.ctypes.data, words.ctypes.data)
        return words

    def decode(self, llrs: ArrayLike, *, gain: float | None = None, passes: ArrayLike | None = None) -> Result:
        """Decodes frames of shape (..., n), which it leaves unchanged.

        Args:
            llrs: Log-likelihood ratios, where positive means the bit 0. They are scaled as the command scales
                them. Booleans are bits, and so, unless there is a gain, is an array of 1s and 0s alone.
                A hard decoder takes the signs of other values.
            gain: Multiplies the values in place of the scaling rule. With 1 they are only rounded and
                saturated, as in an exported wrapper.
            passes: The most passes for each frame, or one limit for all. 0 means the design's own.
        """
        values = _frames("llrs", llrs, self.n)
        shape, frames = values.shape[:-1], values.reshape(-1, self.n)
        if gain is not None and not (isinstance(gain, numbers.Real) and 0 < gain < math.inf):
            raise ValueError(f"the gain is {gain!r}, but must be a finite number above 0")
        limits = None if passes is None else _limits(passes, shape)
        are_bits = self._are_bits(frames, gain)
        word = np.empty((len(frames), self.n), np.int8)
        message = np.empty((len(frames), self.k), np.int8)
        results = np.empty((len(frames), _RESULT_WORDS), np.int32)
        step = _BLOCK_VALUES // self.n
        for first in range(0, len(frames), step):
            block = np.require(frames[first : first + step], np.float64, ("C", "A"))
            if np.isnan(block).any():
                at = np.unravel_index(first * self.n + int(np.isnan(block).argmax()), values.shape)
                raise ValueError(f"llrs{[int(i) for i in at]} is NaN: write 0 for a bit of which nothing is known")
            if are_bits:
                block, gain = self._values_of_bits(block), 1
            _library.call(
                "decode",
                self._handle(),
                len(block),
                block.ctypes.data,
                float(gain or 0),
                None if limits is None else limits[first:].ctypes.data,
                word[first:].ctypes.data,
                message[first:].ctypes.data,
                results[first:].ctypes.data,
            )
        codeword, iterations, trusted, cost, total = (results[:, column].reshape(shape) for column in range(5))
        return Result(
            word=word.reshape(*shape, self.n),
            message=message.reshape(*shape, self.k),
            codeword=codeword.astype(np.bool_),
            iterations=iterations.copy(),
            trusted=trusted.astype(np.bool_),
            cost=cost.copy(),
            total=total.copy(),
        )

    def _are_bits(self, frames: NDArray[Any], gain: float | None) -> bool:
        if frames.dtype == np.bool_:
            return True
        # The first frame nearly always settles it. Zeros alone are values, which say nothing.
        unscaled = gain is None and "gain" not in self.parameters or self._value_bits == 1
        return unscaled and _only_bits(frames[:1]) and _only_bits(frames) and bool(frames.any())

    def _values_of_bits(self, bits: NDArray[np.float64]) -> NDArray[np.float64]:
        positive = int(self.parameters.get("llr_positive", 0))
        magnitude = 2.0 ** max(self._value_bits - 2, 0)
        return np.where(bits == positive, magnitude, -magnitude)

    def _get(self, name: str) -> int:
        return _library.call("get", self._handle(), name.encode())

    def _handle(self) -> int:
        if self._opened is None:
            settings = " ".join(f"{name}={value}" for name, value in self.parameters.items())
            handle = _library.call("open", settings.encode(errors="replace"))
            weakref.finalize(self, _library.closer(), handle)
            self._opened = handle
        return self._opened


def _numbers(name: str, given: ArrayLike) -> NDArray[Any]:
    if np.ma.is_masked(given):
        raise ValueError(f"the {name} have masked entries: fill them first, with 0 for an erased value")
    array = np.asarray(given)
    if array.dtype.kind == "c":
        raise ValueError(f"the {name} are complex: give one real number for each bit")
    if array.dtype.kind not in "biuf":
        raise ValueError(f"the {name} must be numbers, not {array.dtype}")
    return array


def _frames(name: str, given: ArrayLike, length: int) -> NDArray[Any]:
    array = _numbers(name, given)
    if array.shape[-1:] != (length,):
        raise ValueError(f"the {name} have the shape {array.shape}, but this code needs (..., {length})")
    return array


def _limits(passes: ArrayLike, shape: tuple[int, ...]) -> NDArray[np.int32]:
    counts = _numbers("passes", passes).astype(np.float64)
    if not np.all((counts >= 0) & (counts == np.floor(counts))):
        raise ValueError("the passes must be whole numbers from 1 up, or 0 for the design's own limit")
    try:
        counts = np.broadcast_to(counts, shape)
    except ValueError:
        raise ValueError(f"the passes have the shape {counts.shape}, but the frames have {shape}") from None
    return np.minimum(counts.ravel(), np.iinfo(np.int32).max).astype(np.int32)


def _only_bits(array: NDArray[Any]) -> bool:
    return bool(np.all((array == 0) | (array == 1)))
