"""What the prose of lesson 8 claims, checked on its own explorers."""

from pytest import approx

import autoreg_lite as ar
from tests.lessons.running import at, numbers, run


def test_fitting_by_hand():
    assert numbers(at("08", "by_hand", rho_u=3, rho_b=25, sigma_b=0.05))[0] > -1810
    broken = numbers(at("08", "by_hand", rho_u=3, rho_b=25, sigma_b=0.05, p=0.6))[0]
    repaired = numbers(at("08", "by_hand", rho_u=2, rho_b=15, sigma_b=0.06, p=0.6))[0]
    assert (repaired - broken) / (-1805 - broken) > 0.8


def test_intervals_narrow_with_more_cells():
    _, low, high = numbers(at("08", "profile"))
    _, tighter_low, tighter_high = numbers(at("08", "profile", cells=2000))
    assert low < 25 < high
    assert (tighter_high - tighter_low) / (high - low) == approx(0.5, abs=0.1)


def test_both_signs_of_feedback_fit():
    best = run("08")["fits"][ar.ModifiedKumar]
    low, high, _ = best.interval("rho_b")
    assert best.model.rho_b < best.model.rho_u and low < 5 and high > 25


def leaks(**values):
    """Low end, estimate and high end, for the modified model and for Kumar's."""
    return [line.get_xdata() for line in at("08", "bias", **values).canvas.axes[1].lines[:2]]


def test_kumars_model_is_biased():
    modified, kumar = leaks()
    assert modified[0] < 0.5 < modified[2] and 1.6 < kumar[1] / 0.5 < 2
    modified, kumar = leaks(cells=20_000)
    assert modified[0] < 0.5 < modified[2] and 0.8 < kumar[0] < kumar[2] < kumar[0] + 0.1
    modified, kumar = leaks(sigma_b=10)
    assert kumar[1] == approx(modified[1], rel=0.1)


def test_mirror_genes():
    assert numbers(at("08", "mirror_genes"))[1] < 0.5
    assert numbers(at("08", "mirror_genes", sigma_u=0.2))[1] > 10
