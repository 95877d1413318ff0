"""What the prose of lesson 1 claims, checked on its own explorers."""

import numpy as np
from pytest import approx

import autoreg_lite as ar
from tests.lessons.running import at, curve, numbers, run


def test_path_weights():
    two, three = (numbers(at("01", "fast_path", step=7, k=k))[-1] for k in (2, 3))
    assert (two, three / two) == approx((0.6**2 * 0.4, 0.6))


def test_counted_bursts_are_geometric_only_when_mrna_is_short_lived():
    mean, B = numbers(at("01", "counted_bursts"))
    assert mean == approx(B, rel=0.1)
    assert numbers(at("01", "counted_bursts", lam=1))[0] > 2 * B


def test_burst_rates_emerge():
    explorer = at("01", "rates_emerge")
    assert (curve(explorer, "from decimate") < curve(explorer, r"$\rho_u p^k q$")).all()
    gaps = [numbers(at("01", "rates_emerge", lam=lam))[0] for lam in (100, 1000, 10_000)]
    assert np.divide(gaps[:-1], gaps[1:]) == approx([10, 10], rel=0.2)


def test_the_error_of_leaving_out_the_mrna():
    error, slow, fast = run("01")["error"], ar.PRESETS["fig5a_middle"], ar.PRESETS["fig6a_middle"]
    assert (
        ar.steady_state(ar.as_full(slow, lam=2)).pmf[:38].sum()
        < ar.steady_state(slow).pmf[:38].sum()
    )
    assert round(error(slow, 10), 3) == 0.014
    assert error(fast, 10) > error(slow, 10)
    assert error(fast, 10) > error(fast, 100) > error(fast, 1000)
