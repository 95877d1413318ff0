"""What the prose of lesson 3 claims, checked on its own explorers."""

import numpy as np
import pytest
from pytest import approx
from scipy.special import factorial, hyp2f1

import autoreg_lite as ar
from autoreg_lite.teaching import check
from autoreg_lite.teaching.answers.decoys import fano_and_occupancy
from tests.lessons.running import (
    after,
    assert_slip_is_named,
    at,
    curve,
    modes,
    numbers,
    solution,
    solved,
    verdict_of,
)

GENE = ar.PRESETS["fig5a_middle"]


def errors(model):
    steady = ar.steady_state(model)
    return [ar.hellinger(steady, limit(model)) for limit in (ar.slow_switching, ar.fast_switching)]


def test_the_first_cells_are_half_bound_and_typical():
    runs = after("03", "two_genes", 1).runs
    for label, peaks, L in ("fast", 1, 42), ("slow", 2, 19):
        run, steady = runs[label], runs[label].steady
        assert steady.p_bound == approx(0.5, abs=0.002) and round(steady.mean) == 45
        assert len(modes(steady)) == peaks
        assert round(steady.model.sigma_u / steady.model.sigma_b) == L
        early = run.t[:-1] < 90
        counts, waits = run.protein[:-1, 0][early], np.diff(run.t)[early]
        assert np.average(counts, weights=waits) == approx(45, rel=0.2)
        near = np.average(abs(counts - 45) <= 15, weights=waits)
        assert near == approx(steady.pmf[30:61].sum(), abs=0.1) and (near > 0.5) == (peaks == 1)


def test_the_exact_wait_of_three_states():
    assert np.linalg.solve([[100, -100], [-400, 405]], [1, 1])[0] == approx(1.01)


def test_effective_decay():
    tight = after("03", "effective_rates", 1)
    assert numbers(tight, 1) == approx([0.01], rel=0.02)
    assert ar.effective_rates(tight.model, 10).decay == approx(0.9, abs=0.001)
    weak = ar.effective_rates(after("03", "effective_rates", 2).model, range(1, 21))
    assert weak.decay.min() > 0.99 and weak.transcription[-1] > 1.25 * weak.transcription[0]


def test_the_flows_across_the_line_balance():
    gene, n = GENE.replace(sigma_u=1e8, sigma_b=1e8), np.arange(6)
    groups, (c, d) = ar.steady_state(gene).total.pmf[:6], ar.effective_rates(gene, n)
    for line in range(5):
        up = (c * gene.p ** (line - n + 1.0) * groups)[: line + 1].sum()
        assert up == approx((n * d * groups)[line + 1], rel=1e-5, abs=0)
    labels = " ".join(text.get_text() for text in after("03", "the_line", 2).canvas.axes[0].texts)
    assert r"c_0\,p^{4}" in labels and r"c_2\,p^{2}" in labels and r"4\,d_4\,\pi_4" in labels


def test_each_line_of_the_proof():
    r, s, p, L, z, n = 1.3, 4.2, 0.4, 2.5, 0.7, np.arange(90)
    gene, x = ar.ModifiedKumar(rho_u=r, rho_b=s, sigma_u=1e9 * L, sigma_b=1e9, p=p), p * z
    alpha = np.roots([1, s + 1 - L, s + L * (r - s)])
    a, factor = L - alpha, (r * p - s * x) / L
    limit = (hyp2f1(*alpha, L, x) + factor * hyp2f1(*alpha + 1, L + 1, x)) / (1 - x) ** s
    assert limit == approx((1 - x) * hyp2f1(*a, L, x) + factor * hyp2f1(*a, L + 1, x))
    c, d = ar.effective_rates(gene, n)
    e = c + n * d
    assert (a[0] + n - 1) * (a[1] + n - 1) == approx((L + n) * e)
    product = p**n / factorial(n) * np.cumprod([1, *e[:-1]]) * (1 + p * e / L)
    assert product @ z**n == approx(limit)
    assert product[:20] / product.sum() == approx(ar.exact(gene, n_max=19).pmf)


def test_the_hill_shortcut_is_no_limit():
    averaged, hill = numbers(at("03", "hill_shortcut"))
    faster = after("03", "hill_shortcut", 1)
    assert numbers(faster) == approx([averaged / 1000, 0.309], rel=0.01) and hill == 0.309
    assert curve(faster, "Hill shortcut")[0] > curve(faster, "exact")[0] + 0.2
    repressor = after("03", "hill_shortcut", 3)
    assert curve(repressor, "Hill shortcut")[0] < curve(repressor, "exact")[0] - 0.2
    tight = ar.steady_state(repressor.model)
    weak = ar.steady_state(after("03", "hill_shortcut", 3, way=True).model)
    assert weak.mean > tight.mean and weak.p_bound < tight.p_bound


def test_that_verdict_needs_a_shelter_and_a_free_count():
    explorer = after("03", "hill_shortcut", 2)
    averaged, hill = numbers(explorer)
    assert averaged > 0.2 and hill < 1e-4
    free = ar.steady_state(ar.as_extended(explorer.model, 1, 1))
    shortcut = ar.fast_switching(ar.as_kumar(explorer.model))
    assert round(ar.hellinger(free, shortcut), 2) == 0.08 and 0 in modes(free)


def test_the_mixture():
    steady = solved("03", "mixture")
    slow = ar.slow_switching(steady.model)
    assert slow.pmf[38] < steady.pmf[38] / 4 and modes(slow) == approx(modes(steady), abs=2)
    for step, bound, seen in (1, 64, "21.9"), (2, 54, "14.9"):
        explorer = after("03", "mixture", step)
        assert numbers(explorer)[1:] == [bound, 55]
        assert seen in explorer.canvas.axes[0].texts[0].get_text()
    assert numbers(after("03", "mixture", 3))[0] == 0.003


def test_speed_changes_occupancy_and_shape():
    for speed, order in (0.3, np.less), (0.5, np.greater):
        assert order(*errors(GENE.replace(sigma_u=speed, sigma_b=speed / 15)))
    assert numbers(after("03", "one_slider", 1)) == [50, 45]
    assert numbers(after("03", "one_slider", 2)) == [80, 63]
    fair = ar.steady_state(after("03", "one_slider", 3, way=True).model)
    assert fair.mean == approx(45, abs=1) and len(modes(fair)) == 1
    by_speed = {x: errors(GENE.replace(sigma_u=x, sigma_b=x / 15)) for x in (1e-3, 1e-2, 10)}
    assert by_speed[1e-2][0] == approx(10 * by_speed[1e-3][0], rel=0.15)
    assert by_speed[1e-2][0] < 0.03 and by_speed[10][1] < 0.025


def test_the_crossing_is_set_by_decay_and_not_by_transcription():
    busy = GENE.replace(rho_u=100, rho_b=500)
    for speed, order in (0.1, np.less), (1, np.greater):
        assert order(*errors(busy.replace(sigma_u=speed, sigma_b=speed / 150)))


def test_where_the_limits_hold():
    assert numbers(after("03", "where_limits_hold", 1), 3) == [0, 0, 100]
    assert max(errors(GENE.replace(sigma_u=100, sigma_b=0.001))) < 0.02
    ours = after("03", "where_limits_hold", 2)
    assert numbers(ours, 3)[1:] == [0.079, 50]
    assert ar.steady_state(ours.model).var > ar.fast_switching(ours.model).var
    assert errors(GENE.replace(sigma_u=120, sigma_b=3))[1] < 0.02
    for sigma_u, possible in (12, False), (30, True):
        genes = [GENE.replace(sigma_u=sigma_u, sigma_b=sigma_u / L) for L in range(20, 80, 5)]
        half = [gene for gene in genes if 0.3 < ar.steady_state(gene).p_bound < 0.7]
        assert any(errors(gene)[1] < 0.02 for gene in half) == possible


def test_decoys_buffer_best_when_half_full():
    assert fano_and_occupancy(1, M=0)[0] == approx(5, abs=0.1)
    assert fano_and_occupancy(11) == approx((3.1, 0.5), abs=0.06)
    assert "too tightly" in check("decoy-design", lambda: 0.1).message
    assert "too loosely" in check("decoy-design", lambda: 1000).message


def test_decoys_leave_the_mean_alone():
    code = solution("03", "decoy-design").replace(
        "    return min(np.geomspace(0.1, 1000, 21), key=fano)",
        "    means = [free_protein(gene, 40, K, 150) @ np.arange(150) for K in (0.1, 1000)]\n"
        "    return 11 if np.allclose(means, 10) else None",
    )
    assert "means" in code and verdict_of("03", "decoy-design", code).status == "right"


@pytest.mark.parametrize(
    ("stage", "right", "slip", "reply"),
    [
        ("decoy-shares", " * comb(M, k)", "", "ways to choose"),
        ("decoy-shares", "perm(m, i + k)", "m ** (i + k)", "one protein fewer"),
        ("decoy-rates", "(m - i - k)", "m", "Only free"),
        ("decoy-distribution", "(c + down)", "c", "lower groups"),
        ("decoy-distribution", "P[m - i - k]", "P[m]", "group number"),
    ],
)
def test_slips_in_the_problem_are_named(stage, right, slip, reply):
    assert_slip_is_named("03", stage, right, slip, reply)


def test_a_gene_nearer_a_corner_needs_less_speed():
    genes = [GENE.replace(sigma_u=12, sigma_b=12 / L) for L in (42, 25, 15, 5)]
    misses = [errors(gene)[1] for gene in genes]
    assert misses == sorted(misses, reverse=True) and misses[2] < 0.02 < misses[0]
    assert [round(ar.steady_state(gene).p_bound, 2) for gene in genes[::2]] == [0.5, 0.8]
