"""What the prose of lesson 4 claims, checked on its own explorers."""

from pytest import approx

import autoreg_lite as ar
from tests.lessons.running import at, numbers


def terms(*where, **values):
    return ar.noise_decomposition(at("04", *where, **values).model)


def test_three_terms():
    slow, fast = terms("three_terms", sigma_u=0.001), terms("three_terms", sigma_u=1000)
    assert abs(slow.eta_minus) < 1e-3 and slow.total > 2 * slow.unregulated
    assert 0.7 < -fast.eta_minus / fast.eta_plus < 1
    assert terms("three_terms", "negative feedback", sigma_u=1000).feedback < 0
    repressed = terms("three_terms", "negative feedback", sigma_u=0.001)
    assert repressed.feedback == approx(slow.feedback, rel=0.1)


def test_the_bound():
    percent, eta_plus = numbers(at("04", "upper_bound", sigma_b=0.05))
    assert (percent, eta_plus) == (approx(25, abs=2), 0.333)


def test_maps():
    belt = [
        terms("positive_maps", sigma_u=u, sigma_b=b)
        for u, b in [(0.01, 0.001), (1, 0.1), (100, 10)]
    ]
    assert belt[2].eta_plus > 0.8 * belt[0].eta_plus and belt[2].feedback < belt[0].feedback / 4
    assert round(terms("positive_maps", sigma_u=0.001, sigma_b=1000).total, 3) == 0.133
    assert round(terms("positive_maps", sigma_u=1000, sigma_b=0.001).total, 3) == 0.4
    assert (
        terms("negative_maps").feedback > 0 > terms("negative_maps", sigma_u=10, sigma_b=1).feedback
    )
    tight, loose = (terms("negative_maps", sigma_u=1000, sigma_b=x) for x in (100, 0.001))
    assert tight.feedback < 0 and tight.total > loose.total


def test_the_mean_field_estimate_is_no_limit():
    assert numbers(at("04", "mean_field", "negative feedback")) == [1.6, 2.1]
    assert numbers(at("04", "mean_field", sigma_u=1e6)) == [1.9, 2.5]
    assert numbers(at("04", "mean_field", "negative feedback", sigma_u=1e6)) == [1.6, 2.1]


def test_buffering():
    assert numbers(at("04", "buffering")) == [-0.228]
    assert terms("buffering", rho_b=1.5).feedback < 0 < terms("buffering", rho_b=2).feedback
    assert terms("buffering", rho_b=1).feedback < 0
