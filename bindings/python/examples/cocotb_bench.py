"""A cocotb bench for an exported ensemble decoder, paced or not, with the Python model as its scoreboard.

Usage: cocotb_bench.py EXPORT, where EXPORT is the folder of `rmfpga export --design ensemble`. It needs Verilator.
"""

import os
import sys
from pathlib import Path
from typing import Any

import cocotb
import numpy as np
from cocotb.clock import Clock
from cocotb.runner import get_results, get_runner
from cocotb.triggers import ClockCycles, RisingEdge
from numpy.typing import NDArray

import rmfpga

TOP, FRAMES = "rm_axis_ensemble_decoder", 600
PARAMETERS = ("m", "r", "llr_bits", "nmax", "accept", "agree", "checks", "reject")


def number(bits: NDArray[np.int8]) -> int:
    return int.from_bytes(np.packbits(bits, bitorder="little").tobytes(), "little")


async def send(dut: Any, frames: NDArray[np.int8]) -> None:
    for tag, frame in enumerate(frames):
        dut.s_axis_tdata.value = int.from_bytes(frame.tobytes(), "little")
        dut.s_axis_tuser.value, dut.s_axis_tvalid.value = tag % 256, 1
        await RisingEdge(dut.aclk)
        while not dut.s_axis_tready.value:
            await RisingEdge(dut.aclk)
    dut.s_axis_tvalid.value = 0


@cocotb.test(timeout_time=1_000_000)
async def results_match_the_model(dut: Any) -> None:
    model = rmfpga.Decoder("ensemble", **{name: int(getattr(dut, name.upper()).value) for name in PARAMETERS})
    random = np.random.default_rng(1)
    words = model.encode(random.integers(0, 2, (FRAMES, model.k)))
    noise = random.normal(0, np.linspace(2, 12, FRAMES)[:, None], words.shape)
    frames = np.round(6 - 12.0 * words + noise).astype(np.int8)

    cocotb.start_soon(Clock(dut.aclk, 2).start())
    dut.aresetn.value, dut.s_axis_tvalid.value, dut.s_axis_tlast.value, dut.m_axis_tready.value = 0, 0, 0, 1
    await ClockCycles(dut.aclk, 4)
    dut.aresetn.value = 1
    cocotb.start_soon(send(dut, frames))

    for tag, frame in enumerate(frames):
        await RisingEdge(dut.aclk)
        while not dut.m_axis_tvalid.value:
            await RisingEdge(dut.aclk)
        data, user = int(dut.m_axis_tdata.value), int(dut.m_axis_tuser.value)
        passes, cut_short = user >> 1 & 0xFF, user >> 10 & 1
        want = model.decode(frame, gain=1, passes=passes if cut_short else 0)
        assert data == number(want.word) << (model.k + 7) // 8 * 8 | number(want.message), f"frame {tag}: TDATA"
        flags = int(want.codeword) | int(want.iterations) << 1 | int(want.trusted) << 9 | cut_short << 10
        assert user == flags | int(want.cost) << 16 | int(want.total) << 32 | tag % 256 << 48, f"frame {tag}: TUSER"


if __name__ == "__main__":
    export = Path(sys.argv[1]).resolve()
    sources = [export / name for name in (export / "files.f").read_text().split() if name.endswith((".sv", ".v"))]
    os.environ.setdefault("MAKEFLAGS", "OPT_FAST=-O0")  # The run is short, so the compiler's time matters most.
    runner = get_runner("verilator")
    runner.build(verilog_sources=sources, hdl_toplevel=TOP, build_args=["-Wno-fatal"])
    tests, failures = get_results(runner.test(hdl_toplevel=TOP, test_module=Path(__file__).stem))
    sys.exit(tests == 0 or failures > 0)
