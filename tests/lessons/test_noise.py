"""What the prose of lesson 4 claims, checked on its own explorers."""

import numpy as np
import pytest
from pytest import approx

import autoreg_lite as ar
from autoreg_lite.teaching.answers.linear_noise import GENES, error
from tests.lessons.running import after, at, numbers, title


def terms(explorer):
    return ar.noise_decomposition(explorer.model)


def mean_and_spread(t, values):
    mean = np.average(values[:-1], weights=np.diff(t))
    return mean, np.average((values[:-1] - mean) ** 2, weights=np.diff(t)) ** 0.5


def test_the_opening_cells_are_typical():
    runs = after("04", "fast_and_slow", 1).runs.values()
    for run in runs:
        early = run.t < 60
        seen = mean_and_spread(run.t[early], run.protein[early, 0])
        assert seen == approx((run.steady.mean, run.steady.var**0.5), rel=0.15)
    fast, slow = (run.steady for run in runs)
    assert (round(fast.mean, 1), round(fast.noise, 2)) == (16.6, 0.12)
    assert slow.pmf[:4].sum() > 0.4 and slow.pmf[35:].sum() > 0.05
    ratios = [x.noise * x.mean / 3 for x in (fast, slow)]
    assert ratios == approx([2 / 3, 6], rel=0.05)
    mutant = ar.steady_state(fast.model.replace(sigma_b=0))
    assert (mutant.mean, mutant.noise) == approx((40, 0.075))


@pytest.mark.parametrize(
    ("speed", "means"), [(1, [7.1, 12.1]), (0.1, [5.4, 14.3]), (10, [8.6, 10.8])]
)
def test_the_count_lags_in_a_typical_cell(speed, means):
    explorer = at("04", "lagging", sigma_u=speed)
    assert numbers(explorer, 1) == means
    dist = ar.steady_state(explorer.model)
    [count] = [x for x in explorer.canvas.axes[0].lines if x.get_label() == "count"]
    assert mean_and_spread(*count.get_data()) == approx((dist.mean, dist.var**0.5), rel=0.2)
    [target] = [x for x in explorer.canvas.axes[0].lines if x.get_label() == "target"]
    t, level = target.get_data()
    spell = np.diff(t) @ (level[:-1] > 10) / (np.diff(level) > 0).sum()
    assert spell == approx(1 / speed, rel=0.25)
    lag = dist.joint[0] @ dist.n - 5 * dist.p_unbound
    assert terms(explorer).eta_minus == approx((1 - 10) * lag / dist.mean**2)


def test_three_terms():
    assert ar.steady_state(at("04", "three_terms").model).covariance > 2  # 20/9 with no lag
    slow = terms(at("04", "three_terms"))
    fast, quiet, late = (terms(after("04", "three_terms", step)) for step in (1, 2, 3))
    assert round(slow.eta_plus, 3) == 0.319 and abs(slow.eta_minus) < 0.005
    assert (round(fast.eta_plus, 3), round(fast.eta_minus, 3)) == (0.264, -0.197)
    assert abs(fast.unregulated - slow.unregulated) < 0.04
    assert round(quiet.feedback, 3) == -0.039
    assert quiet.feedback / quiet.unregulated == approx(-0.2, abs=0.01)
    assert late.total > 2 * late.unregulated
    two, three = (terms(at("04", "three_terms", feedback="negative", sigma_u=x)) for x in (2, 3))
    assert two.feedback > 0 > three.feedback


def test_the_bound():
    assert numbers(after("04", "upper_bound", 1)) == [74, 0.123]
    assert numbers(after("04", "upper_bound", 3, way=True)) == [23, 0.333]
    x, eta_plus = after("04", "upper_bound", 2).canvas.axes[0].lines[0].get_data()
    assert x[eta_plus.argmax()] == approx(5 / 6, abs=0.005)


def test_positive_maps():
    assert numbers(at("04", "positive_maps"), 4) == [0.316]
    assert numbers(after("04", "positive_maps", 1), 4) == [0.067]
    for step, total in (2, 2 / 15), (3, 2 / 5):
        explorer = after("04", "positive_maps", step)
        assert terms(explorer).total == approx(total, abs=1e-4)
        assert title(explorer, 4) == "regulation adds 0.000"


def test_negative_maps():
    start = at("04", "negative_maps")
    tight, scale = terms(start), start.canvas.axes[4].get_ylim()
    assert numbers(start, 5) == [10.1] and numbers(start, 4) == [-0.04]
    mutant = after("04", "negative_maps", 1)
    loose = terms(mutant)
    assert (round(tight.total, 3), round(loose.total, 3)) == (0.159, 0.133)
    assert round(tight.unregulated - loose.unregulated, 3) == 0.066
    assert title(mutant, 4) == "regulation adds 0.000"
    assert mutant.canvas.axes[4].get_ylim() == scale
    assert numbers(after("04", "negative_maps", 2), 4) == [0.287]
    rates = np.geomspace(1e-3, 1e3, 49)
    assert round(ar.scan(mutant.model, "feedback", sigma_u=rates, sigma_b=rates).min(), 2) == -0.05


def test_the_mean_field_estimate_is_out_by_about_the_fano_factor():
    assert numbers(at("04", "mean_field"))[0] == 3.0
    genes = []
    for step, factor in (1, 2.5), (2, 14.4), (3, 8.7):
        explorer = after("04", "mean_field", step)
        genes.append(explorer.model)
        ratio, fano = numbers(explorer)
        assert ratio == factor and ratio == approx(fano, rel=0.05)
    small, large = genes[:2]
    assert ar.steady_state(large).mean == approx(10 * ar.steady_state(small).mean, rel=0.05)
    assert ar.noise_decomposition(large).feedback < ar.noise_decomposition(small).feedback
    ratio, fano = numbers(at("04", "mean_field", sigma_u=1e5, B=30))
    assert ratio == approx(fano, rel=0.05) and ratio == approx(14.4 * 31 / 11, rel=0.05)
    strong = ar.noise_decomposition(ar.PRESETS["fig6a_middle"])
    assert round(strong.total / strong.unregulated) == 3
    assert strong.mean_field_feedback / strong.unregulated == approx(0.25, abs=0.01)


def test_buffering_needs_a_safe_bound_protein():
    start = at("04", "buffering")
    assert numbers(start) == [-0.228]
    assert round(terms(start).feedback / terms(start).unregulated, 2) == -0.05
    assert terms(start).mean_field_feedback > 0 and ar.steady_state(start.model).covariance > 0
    seen = [numbers(after("04", "buffering", step))[0] for step in (1, 2, 3)]
    assert seen == [-0.328, 0.073, -0.244]
    assert -0.328 / 4 < numbers(at("04", "buffering", rho_b=1, lost=True))[0] < 0
    below, above = (numbers(at("04", "buffering", rho_b=x))[0] for x in (1.6, 1.8))
    assert below < 0 < above


def test_the_table_of_linear_noise_errors():
    table = [[round(100 * error(gene, size)) for size in (1, 5, 20, 100)] for gene in GENES]
    assert table == [[-3, -1, 0, 0], [41, 9, 2, 0], [-35, -15, -5, -1], [1904, 276, -16, -2]]
    assert all(abs(error(gene, 1000)) < 0.002 for gene in GENES)
    assert error(GENES[0].replace(sigma_u=0.01, sigma_b=0.001), 1000) < -0.9


def test_a_gap_between_the_two_kinds_of_cell_outlasts_any_speed():
    dist = ar.steady_state(ar.PRESETS["fig4_positive"].replace(sigma_u=1e6, sigma_b=1e5))
    unbound, bound = dist.joint @ dist.n / dist.joint.sum(axis=1)
    assert round(bound - unbound, 1) == 1.7


def test_without_bursts_there_is_no_covariance_to_buffer():
    bursty = ar.ModifiedKumar(rho_u=1, rho_b=1, sigma_u=1e6, sigma_b=1e6, p=0.2)
    assert ar.steady_state(bursty).covariance > 0.02
    assert ar.steady_state(ar.as_grima(bursty)).covariance == approx(0, abs=1e-12)
