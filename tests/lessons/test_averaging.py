"""What the prose of lesson 3 claims, checked on its own explorers."""

from pytest import approx

import autoreg_lite as ar
from tests.lessons.running import at, curve, numbers, solved


def test_effective_decay():
    assert (
        ar.effective_rates(at("03", "effective_rates", L=100).model, range(1, 99)).decay.min()
        > 0.99
    )
    assert numbers(at("03", "effective_rates", L=0.01), 1) == approx([0.01], rel=0.02)


def test_the_hill_shortcut_is_no_limit():
    averaged, hill = numbers(at("03", "hill_shortcut"))
    faster = numbers(at("03", "hill_shortcut", sigma_u=1e6))
    assert faster[0] < averaged / 100 and faster[1] == hill > 0.3
    for preset, sign in ("positive feedback", 1), ("negative feedback", -1):
        explorer = at("03", "hill_shortcut", preset)
        assert sign * (curve(explorer, "Hill shortcut")[0] - curve(explorer, "exact")[0]) > 0.2
    assert numbers(at("03", "hill_shortcut", "negative feedback", L=100))[1] < 0.02


def test_the_mixture():
    steady = solved("03", "mixture")
    slow = ar.slow_switching(steady.model)
    assert slow.pmf[38] < steady.pmf[38] / 4 and slow.p_bound < steady.p_bound
    assert numbers(at("03", "mixture", sigma_u=0.001, sigma_b=8e-5))[0] < 0.005


def errors(model):
    steady = ar.steady_state(model)
    return [ar.hellinger(steady, limit(model)) for limit in (ar.slow_switching, ar.fast_switching)]


def test_where_the_limits_hold():
    slow, fast = errors(at("03", "one_slider", speed=0.3).model)
    assert slow == approx(fast, rel=0.1)
    for sigma_u, sigma_b in (100, 0.001), (0.001, 100):
        assert (
            max(errors(at("03", "where_limits_hold", sigma_u=sigma_u, sigma_b=sigma_b).model))
            < 0.02
        )
    assert min(errors(at("03", "where_limits_hold", sigma_u=0.3, sigma_b=0.02).model)) > 0.2
