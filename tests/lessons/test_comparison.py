"""What the prose of lesson 6 claims, checked on its own explorers."""

from pytest import approx

import autoreg_lite as ar
from tests.lessons.running import at, numbers, solved


def test_small_bursts():
    H = [numbers(at("06", "small_bursts", B=B))[0] for B in (1, 0.1, 0.01, 0.001)]
    assert H[0] > 0.1 and H[1] < 0.02 and H[2] / H[3] == approx(10, rel=0.1)
    bursty = solved("06", "small_bursts", "Fig. 6(a) middle", B=1.5)
    assert ar.steady_state(ar.as_grima(bursty.model)).pmf[0] < bursty.pmf[0] / 10


def test_it_takes_fast_and_tight_binding():
    for panel in "abc":
        assert at("06", "speed_matters", f"Fig. 8({panel})").model.parameters == approx(
            ar.PRESETS[f"fig8{panel}"].parameters
        )
    assert numbers(at("06", "speed_matters", "Fig. 8(a)"))[0] < 1e-3
    assert numbers(at("06", "speed_matters", "Fig. 8(c)"))[1:] == [0.005, 0.243]
    assert numbers(at("06", "speed_matters", "Fig. 8(c)", L=100))[0] < 0.02


def test_zero_inflation_is_a_limit():
    assert numbers(at("06", "zero_inflation"))[0] == 0.101
    assert numbers(at("06", "zero_inflation", "Fig. 9(d)")) == [-0.762, 0.026]
    assert numbers(at("06", "zero_inflation", "Fig. 9(d)", sigma_b=1e10))[1] == 0.0029
    assert numbers(at("06", "zero_inflation", "Fig. 9(d)", sigma_u=1e6, sigma_b=1e10))[1] < 0.001


def test_the_failure_fades():
    assert numbers(at("06", "where_kumar_fails", sigma_u=1e4, sigma_b=10), 1)[1] < 0.02
    mean, H = numbers(at("06", "where_kumar_fails", expression="× 4"), 1)
    assert round(mean) == 48 and H < 0.001


def both(name):
    return ar.sensitivities(ar.PRESETS[name]), ar.sensitivities(ar.as_kumar(ar.PRESETS[name]))


def test_sensitivities():
    for name in ("fig8a", "fig9a", "fig9b"):
        modified, kumar = both(name)
        assert kumar == approx(modified, abs=0.035)
    modified, kumar = both("fig9c")
    assert [round(kumar[x] / modified[x]) for x in ("rho_b", "B")] == [2, 4]
    assert numbers(at("06", "advice"), 1) == [-0.149, 0.308]
