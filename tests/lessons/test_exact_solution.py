"""What the prose of lesson 2 claims, checked on its own explorers."""

import numpy as np
from pytest import approx

import autoreg_lite as ar
from tests.lessons.running import at, curve, numbers, run


def test_generating_function_without_binding():
    explorer = at("02", "generating_function", sigma_b=0)
    assert curve(explorer, "F(z)", 1) == approx(1 / (2 - np.linspace(0, 1, 100)))
    assert numbers(explorer, 0) == numbers(explorer, 1)


def test_the_two_negative_binomials():
    weak, weaker = (numbers(at("02", "two_limits", sigma_b=x))[0] for x in (1e-4, 1e-5))
    assert weak / weaker == approx(10, rel=0.1)
    assert numbers(at("02", "two_limits", sigma_b=10))[1] < 1e-3
    sweep = np.geomspace(1e-5, 10, 60)
    assert ar.scan(run("02")["model"], "kappa", sigma_b=sweep).max() > 0.5
    assert not ar.scan(run("02")["model"].replace(sigma_u=100), "kappa", sigma_b=sweep).any()


def test_the_simulation_runs_long_enough_at_every_preset():
    for setting in run("02")["three_routes"].presets.values():
        [late] = ar.time_course(setting["model"], [50])
        assert ar.total_variation(late, ar.steady_state(setting["model"])) < 0.01


def test_float64_fails_and_more_digits_mend_it():
    errors = [numbers(at("02", "cancellation", rho_b=x), 1)[0] for x in (12, 24, 50)]
    assert errors[0] < errors[1] < 1e-5 and errors[2] > 1000
    assert curve(run("02")["cancellation"], "float64").min() < 0
    assert numbers(at("02", "cancellation", rho_b=50, arithmetic="50 digits"), 1)[0] < 1e-15
