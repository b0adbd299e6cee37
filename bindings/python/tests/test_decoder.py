import concurrent.futures
import csv
import multiprocessing
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import rmfpga

VECTORS = Path(__file__).parents[3] / "rm" / "testdata"
FIELDS = ("word", "message", "codeword", "iterations", "trusted", "cost", "total")
PARAMETERS = ("m", "r", "nmax", "lanes", "llr_bits", "accept", "agree", "checks", "reject", "algo", "tie")


def noisy(decoder, shape, sigma=0.6):
    random = np.random.default_rng(1)
    messages = random.integers(0, 2, (*shape, decoder.k))
    return messages, 1.0 - 2.0 * decoder.encode(messages) + random.normal(0, sigma, (*shape, decoder.n))


def assert_same(got, want, where=...):
    for field in FIELDS:
        np.testing.assert_array_equal(getattr(got, field), getattr(want, field)[where], field)


@pytest.mark.parametrize(
    ("design", "name"),
    [("ensemble", "ensemble/rm-m6-r3-c1.csv"), ("ensemble", "ensemble/rm-m2-r1-c0.csv"), ("soft", "soft/rm-m5-r2-l2.csv"),
     ("fast", "rm-m5-r2.csv")],
)  # fmt: skip
def test_vector_files(design, name):
    with open(VECTORS / name) as file:
        rows = list(csv.DictReader(file))
    assert len(rows) > 20
    for row in rows:
        settings = {key: row[key] for key in PARAMETERS if key in row}
        if design == "fast":
            result = rmfpga.Decoder(design, **{"m": 5, "r": 2, **settings}).decode(
                [int(bit) for bit in row["received"]]
            )
        else:
            result = rmfpga.Decoder(design, **settings).decode([int(x) for x in row["received"].split()], gain=1)
        assert "".join(map(str, result.word)) == row["decoded"]
        for field in set(FIELDS[2:]) & set(row):
            assert int(getattr(result, field)) == int(row[field]), field


@pytest.mark.parametrize("design", ["ensemble", "soft", "fast", "paper"])
@pytest.mark.parametrize("positive", [0, 1])
def test_every_design_restores_messages_from_llrs_and_from_bits(design, positive):
    decoder = rmfpga.Decoder(design, m=5, r=2, llr_positive=positive)
    messages, llrs = noisy(decoder, (2, 30), 0.45)
    assert (llrs < 0).astype(int).tolist() != decoder.encode(messages).tolist()
    for frames in (llrs * (1 - 2 * positive), llrs < 0, (llrs < 0).astype(np.uint8)):
        result = decoder.decode(frames)
        np.testing.assert_array_equal(result.message, messages)
        assert result.trusted.shape == (2, 30) and result.trusted.all()


def test_any_type_shape_and_stride():
    decoder = rmfpga.Decoder("ensemble", checks=1)
    llrs = np.round(20 * noisy(decoder, (3, 1500))[1])
    want = decoder.decode(llrs)
    unaligned = np.frombuffer(b"\0" + llrs.tobytes(), offset=1).reshape(llrs.shape)
    for same in [llrs.astype(t) for t in ("i1", "i8", "f2", "f4", ">f8", "g")] + [np.asfortranarray(llrs), unaligned]:
        assert_same(decoder.decode(same), want)
    assert_same(decoder.decode(llrs[::-1, ::7]), want, np.s_[::-1, ::7])
    assert_same(decoder.decode(llrs[1, 2].tolist()), want, (1, 2))
    assert_same(decoder.decode(llrs[:, :0]), want, np.s_[:, :0])


def test_scaling_is_the_commands():
    llrs = np.r_[1e6, np.full(15, 0.3)]
    totals = {
        settings: int(rmfpga.Decoder("ensemble", m=4, r=2, **dict(settings)).decode(llrs).total)
        for settings in [(), (("scale", "mean"),), (("gain", 10),)]
    }
    assert list(totals.values()) == [15 + 15 * 8, 15, 15 + 15 * 3]
    decoder = rmfpga.Decoder("ensemble", m=4, r=2)
    assert decoder.decode(np.r_[-100, np.full(15, 2)], gain=1).total == 15 + 15 * 2
    assert not decoder.decode(np.zeros(16, int)).trusted


def test_a_limit_of_passes_acts_as_nmax():
    decoder = rmfpga.Decoder("ensemble")
    llrs, limits = noisy(decoder, (5000,), 0.9)[1], np.arange(5000) % 4
    result = decoder.decode(llrs, passes=limits)
    for limit in range(4):
        want = rmfpga.Decoder("ensemble", nmax=limit or None).decode(llrs)
        assert (want.iterations == (limit or 16)).any()
        for field in FIELDS:
            np.testing.assert_array_equal(getattr(result, field)[limit::4], getattr(want, field)[limit::4])
    assert_same(decoder.decode(llrs, passes=1000), decoder.decode(llrs))


@pytest.mark.parametrize(
    ("cause", "call"),
    [
        ("no design", lambda _: rmfpga.Decoder("turbo")),
        ('no parameter "lanes"', lambda _: rmfpga.Decoder("ensemble", lanes=2)),
        ("whole number", lambda _: rmfpga.Decoder("soft", m=5.5)),
        ("one number or one word", lambda _: rmfpga.Decoder("soft", m="5 r=2")),
        ("no scale", lambda _: rmfpga.Decoder("soft", scale="median")),
        (r"needs \(..., 16\)", lambda d: d.decode(np.ones((16, 3)))),
        (r"needs \(..., 16\)", lambda d: d.decode(1.0)),
        (r"llrs\[1, 2\] is NaN", lambda d: d.decode(np.r_[np.ones(18), np.nan, np.ones(13)].reshape(2, 16))),
        ("complex", lambda d: d.decode(np.ones(16, complex))),
        ("must be numbers", lambda d: d.decode(["1"] * 16)),
        ("masked", lambda d: d.decode(np.ma.masked_less(np.arange(16), 3))),
        ("gain", lambda d: d.decode(np.ones(16), gain=0)),
        ("whole numbers", lambda d: d.decode(np.ones(16), passes=-1)),
        ("passes have the shape", lambda d: d.decode(np.ones((3, 16)), passes=[1, 2])),
        ("only 0 and 1", lambda d: d.encode(np.full(11, 256))),
    ],
)
def test_bad_input_names_its_cause(cause, call):
    with pytest.raises(ValueError, match=cause):
        call(rmfpga.Decoder("ensemble", m=4, r=2))


def test_threads_and_copies_agree():
    decoder = rmfpga.Decoder("soft")
    llrs = noisy(decoder, (4, 500))[1]
    want = pickle.loads(pickle.dumps(decoder)).decode(llrs)
    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        for i, result in enumerate(pool.map(decoder.decode, llrs)):
            assert_same(result, want, i)


def test_a_spawned_worker_decodes_and_a_forked_one_says_how():
    decoder = rmfpga.Decoder("ensemble")
    llrs = noisy(decoder, (10,))[1]
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert_same(pool.apply_async(decoder.decode, (llrs,)).get(120), decoder.decode(llrs))
    with multiprocessing.get_context("fork").Pool(1) as pool, pytest.raises(RuntimeError, match="spawn"):
        pool.apply_async(decoder.decode, (llrs,)).get(120)


def test_a_parent_that_made_no_decoder_may_fork():
    script = """import multiprocessing, rmfpga
def k(m): return rmfpga.Decoder("ensemble", m=m).k
print(multiprocessing.get_context("fork").Pool(2).map(k, [6, 7]))"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True, timeout=120) == "[42, 64]\n"


def test_bits_become_symbols_in_integer_arithmetic():
    decoder = rmfpga.Decoder("ensemble", m=4, r=2)
    word = decoder.encode(np.ones(decoder.k))
    result = decoder.decode(1 - 2 * word)
    assert result.message.all()
    assert (1 - 2 * result.word).min() == (1 - 2 * result.message).min() == -1
