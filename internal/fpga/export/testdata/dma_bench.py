"""Drives rm_dma_decoder with cocotbext-axi, a stream driver that is not ours, at every width.

It runs in the folder of an export, and works out the bytes from docs/export.md and the vectors alone.
"""

import logging
import math
import random
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import cocotb
from cocotb.clock import Clock
from cocotb.handle import HierarchyObject
from cocotb.triggers import ClockCycles, FallingEdge, Timer, with_timeout
from cocotb.utils import get_sim_time
from cocotbext.axi import AxiStreamBus, AxiStreamFrame, AxiStreamSink, AxiStreamSource

WIDTHS = (32, 64, 128, 256, 512)
PERIOD = 10  # of the clock, in simulator steps
PATIENCE = 20_000  # cycles for a packet
INCOMPLETE, TRUSTED = 2, 4  # in a record's flags


@dataclass(frozen=True)
class Row:
    frame: bytes
    word: bytes
    message: bytes
    flags: int
    iterations: int
    costs: bytes  # the ensemble decoder's cost and total

    def record(self, flags: int = 0) -> bytes:
        fields = self.word + self.message + bytes([self.flags | flags, self.iterations]) + self.costs
        return fields.ljust(1 << (len(fields) - 1).bit_length(), b"\0")


def read_rows(path: Path) -> list[Row]:
    _, header, *lines = path.read_text().splitlines()
    soft = "," in header

    def packed(number: str) -> bytes:
        digits = number.removeprefix("0x")
        return int(digits, 16).to_bytes((len(digits) + 1) // 2, "little")

    rows = []
    for line in lines:
        _, _, received, word, message, codeword, iterations, *more = line.split("," if soft else " ")
        frame = bytes(int(value) % 256 for value in received.split()) if soft else packed(received)
        flags = int(codeword) | (TRUSTED if more[:1] == ["1"] else 0)
        costs = b"".join(int(number).to_bytes(2, "little") for number in more[1:])
        rows.append(Row(frame, packed(word), packed(message), flags, int(iterations), costs))
    return rows


ROWS = read_rows(Path("tb/rm_vectors.txt"))


def pauses(seed: int) -> Iterator[bool]:
    """Pauses for half of the time, for single cycles and in bursts."""
    rng = random.Random(seed)
    while True:
        yield from [rng.random() < 0.5] * rng.choice((1, 1, 1, 2, 9))


class Dma:
    """The two streams of the decoder of one width."""

    def __init__(self, dut: HierarchyObject, width: int) -> None:
        self.width = width
        self.rng = random.Random(width)
        ends = {"clock": dut.aclk, "reset": dut.aresetn, "reset_active_level": False}
        self.source = AxiStreamSource(AxiStreamBus.from_prefix(dut, f"in{width}"), **ends)
        self.sink = AxiStreamSink(AxiStreamBus.from_prefix(dut, f"out{width}"), **ends)

    def send(self, *parts: bytes | int) -> None:
        """Sends a packet. A number stands for so many bytes of ones whose TKEEP is low, as fill the last transfer."""
        data, keep = b"", []
        for part in parts:
            data += b"\xff" * part if isinstance(part, int) else part
            keep += [0] * part if isinstance(part, int) else [1] * len(part)
        spare = -len(data) % (self.width // 8)
        self.source.send_nowait(AxiStreamFrame(data + b"\xff" * spare, tkeep=keep + [0] * spare))

    def send_rows(self, count: int) -> bytes:
        """Sends a packet of frames, and returns the packet that must answer it."""
        rows = self.rng.choices(ROWS, k=count)
        self.send(b"".join(row.frame for row in rows))
        return b"".join(row.record() for row in rows)

    async def expect(self, packets: list[bytes], late_last: bool = False) -> None:
        """With late_last, TLAST may come on a further transfer that has no bytes."""
        for index, packet in enumerate(packets):
            got = await with_timeout(self.sink.recv(compact=False), PATIENCE * PERIOD, "step")
            where = f"packet {index} at {self.width} bits"
            spare = -len(packet) % (self.width // 8)
            if late_last and len(got.tkeep) > len(packet) + spare:
                spare += self.width // 8
            assert got.tkeep == [1] * len(packet) + [0] * spare, f"wrong TKEEP or TLAST in {where}"
            assert bytes(got.tdata) == packet + bytes(spare), f"wrong data in {where}"


async def start(dut: HierarchyObject) -> list[Dma]:
    logging.getLogger(f"cocotb.{dut._name}").setLevel(logging.ERROR)
    dut.aresetn.value = 0
    cocotb.start_soon(Clock(dut.aclk, PERIOD, "step").start())
    dmas = [Dma(dut, width) for width in WIDTHS]
    await ClockCycles(dut.aclk, 2)
    dut.aresetn.value = 1
    return dmas


async def finish(dut: HierarchyObject, expected: dict[Dma, list[bytes]], late_last: bool = False) -> None:
    for dma, packets in expected.items():
        await dma.expect(packets, late_last)
    await ClockCycles(dut.aclk, 100)
    for dma in expected:
        assert dma.sink.empty() and dma.sink.idle(), f"a surplus transfer at {dma.width} bits"


async def send_packets(dut: HierarchyObject, gaps: bool, stalls: bool) -> None:
    dmas = await start(dut)
    for dma in dmas:
        dma.source.set_pause_generator(pauses(1) if gaps else None)
        dma.sink.set_pause_generator(pauses(2) if stalls else None)
    await finish(dut, {dma: [dma.send_rows(count) for count in (1, 2, 3, 33, 1, 8, 5, 32)] for dma in dmas})


@cocotb.test()
async def with_gaps(dut: HierarchyObject) -> None:
    await send_packets(dut, gaps=True, stalls=False)


@cocotb.test()
async def with_stalls(dut: HierarchyObject) -> None:
    await send_packets(dut, gaps=False, stalls=True)


@cocotb.test()
async def with_gaps_and_stalls(dut: HierarchyObject) -> None:
    await send_packets(dut, gaps=True, stalls=True)


@cocotb.test()
async def at_full_rate(dut: HierarchyObject) -> None:
    """A frame of one pass leaves in every cycle, unless a stream is too narrow for that."""
    count, latency = 256, 100
    row = next(row for row in ROWS if row.iterations == 1)
    dmas = await start(dut)
    began = get_sim_time("step")
    for dma in dmas:
        dma.send(row.frame * count)
    for dma in reversed(dmas):  # the fastest first
        await dma.expect([row.record() * count])
        transfers = math.ceil(8 * max(len(row.frame), len(row.record())) / dma.width)
        cycles = (get_sim_time("step") - began) // PERIOD
        assert cycles <= count * transfers + latency, f"{cycles} cycles at {dma.width} bits"


@cocotb.test()
async def a_packet_that_ends_within_a_frame(dut: HierarchyObject) -> None:
    short = next(row for row in ROWS if row.frame[-1] == 0 and any(row.frame))
    expected = {}
    for dma in await start(dut):
        dma.send(ROWS[0].frame + short.frame[:-1])
        expected[dma] = [ROWS[0].record() + short.record(INCOMPLETE), dma.send_rows(3)]
    await finish(dut, expected)


@cocotb.test()
async def frames_with_no_kept_byte_within_a_packet(dut: HierarchyObject) -> None:
    """Each gives a flagged record, wherever it lies in a transfer."""
    zeros = next(row for row in ROWS if not any(row.frame))
    size = len(zeros.frame)
    expected: dict[Dma, list[bytes]] = {}
    for dma in await start(dut):
        dma.source.set_pause_generator(pauses(3))
        dma.sink.set_pause_generator(pauses(4))
        expected[dma] = []
        for before, missing in ((0, 1), (1, 1), (3, 1), (2, 7), (31, 1), (5, 70)):
            dma.send(ROWS[0].frame * before, size * missing, ROWS[1].frame)
            expected[dma].append(ROWS[0].record() * before + zeros.record(INCOMPLETE) * missing + ROWS[1].record(INCOMPLETE))
        expected[dma].append(dma.send_rows(3))
    await finish(dut, expected)


@cocotb.test()
async def bytes_that_are_not_kept_after_a_packet(dut: HierarchyObject) -> None:
    """They give no record, however many transfers they fill."""
    expected: dict[Dma, list[bytes]] = {}
    for dma in await start(dut):
        dma.sink.set_pause_generator(pauses(5))
        expected[dma] = []
        for frames, trailing in ((32, 1), (1, 64), (3, 200), (0, 1), (0, 130), (2, 0)):
            dma.send(ROWS[0].frame * frames, trailing)
            expected[dma].append(ROWS[0].record() * frames)
    await finish(dut, expected, late_last=True)


@cocotb.test()
async def a_reset_with_results_waiting(dut: HierarchyObject) -> None:
    dmas = await start(dut)
    for dma in dmas:
        dma.sink.pause = True
        dma.send_rows(200)
    for dma in dmas:
        for _ in range(PATIENCE):
            if dma.sink.bus.tvalid.value:
                break
            await FallingEdge(dut.aclk)
        assert dma.sink.bus.tvalid.value, f"TVALID waits for TREADY at {dma.width} bits"
    await FallingEdge(dut.aclk)
    dut.aresetn.value = 0
    await Timer(1, "step")
    for dma in dmas:
        assert not dma.sink.bus.tvalid.value, f"TVALID is high in reset at {dma.width} bits"
    await FallingEdge(dut.aclk)
    dut.aresetn.value = 1
    for dma in dmas:
        dma.sink.pause = False
    await finish(dut, {dma: [dma.send_rows(5)] for dma in dmas})
