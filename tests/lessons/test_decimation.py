"""What the prose of lesson 1 claims, checked on its own explorers."""

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import null_space

import autoreg_lite as ar
from tests.lessons.running import (
    after,
    assert_slip_is_named,
    at,
    curve,
    numbers,
    run,
    solution,
)

FIRST, SECOND = ar.PRESETS["fig5a_middle"], ar.PRESETS["fig6a_middle"]


def test_the_first_cell_is_typical_and_has_the_bacterium_s_rates():
    cell = after("01", "mrna_cell", 1).runs[""]
    early = cell.t[:-1] < 60
    mean = np.average(cell.protein[:-1, 0][early], weights=np.diff(cell.t)[early])
    assert mean == approx(cell.steady.mean, rel=0.1)
    real = after("01", "mrna_cell", 2).model
    assert (real.rho_u, real.B, real.v / 60, real.u / 60) == approx((0.16, 7.8, 0.2, 1.56))
    assert 0.05 < ar.as_modified_kumar(real).p ** 20 < 0.1
    assert run("01")["error"](ar.as_modified_kumar(real), 12) < 0.005


def test_the_lattice_s_cells_are_typical():
    for step in range(3):
        explorer = after("01", "lattice", step) if step else at("01", "lattice")
        made = (np.diff(curve(explorer, "protein", 1)) > 0).sum()
        assert abs(made - 12 * 4) < np.sqrt(12 * 36)  # one standard deviation
        if step == 1:
            assert curve(explorer, "mRNA", 1).max() > 1
    [line] = [x for x in explorer.canvas.axes[1].lines if x.get_label() == "mRNA"]
    t, mrna = line.get_data()
    assert np.average(mrna[:-1] > 0, weights=np.diff(t)) == approx(1 / 12, rel=0.35)


def test_the_printed_master_equation_is_the_generator_s():
    gene = ar.FullModel(rho_u=2, rho_b=3, sigma_u=5, sigma_b=7, u=11, v=13, d=17)
    chain, m, n = ar.generator(gene, 6, 4), 2, 3
    weights = np.random.default_rng(0).random(len(chain.protein))

    def index(i, m, n):
        return chain.index(ar.State(bound=bool(i), mrna=m, protein=n))

    def P(*state):
        return weights[index(*state)]

    for i, rho, into, out in (
        (0, 2, 5 * P(1, m, n - 1), n * 7),
        (1, 3, (n + 1) * 7 * P(0, m, n + 1), 5),
    ):
        flow = rho * P(i, m - 1, n) + (m + 1) * 13 * P(i, m + 1, n) + m * 11 * P(i, m, n - 1)
        flow += (n + 1) * 17 * P(i, m, n + 1) + into - (rho + m * 24 + n * 17 + out) * P(i, m, n)
        assert (chain.matrix.T @ weights)[index(i, m, n)] == approx(flow)


def test_path_weights():
    assert numbers(at("01", "fast_path"))[-1] == 0.164
    assert [numbers(after("01", "fast_path", i))[-1] for i in (1, 2, 3)] == [1.6, 0.205, 0.4]


def test_counted_bursts_are_large_only_when_mrnas_overlap():
    # A spell with mRNA holds exp(ρ/v) of them on average.
    start = numbers(at("01", "counted_bursts"))[0]
    assert start > 10 and start == approx(4 * np.e, rel=0.1)
    cell = ar.trajectory(ar.as_full(ar.NegativeBinomial(rho=1, p=0.8), lam=1), 1500, seed=4)
    made = np.searchsorted(cell.times_of("translation"), cell.t[cell.mrna == 0])
    assert np.diff(made).max() > 31  # beyond the picture's edge
    for step, overlap in (1, 0.01), (2, 0.1):
        mean = numbers(after("01", "counted_bursts", step))[0]
        assert mean == approx(4 * np.exp(overlap), rel=0.06)


def test_toy_chain():
    def new_rates(explorer):
        return {text.get_text() for text in explorer.canvas.axes[1].texts} - {"A", "C"}

    assert new_rates(at("01", "toy_chain")) == new_rates(after("01", "toy_chain", 1)) == {"1", "4"}
    assert new_rates(after("01", "toy_chain", 2, way=True)) == {"2", "4"}


def test_no_label_of_the_toy_chain_touches_an_arrow():
    ax = at("01", "toy_chain", back=1000, onward=1000).canvas.axes[0]
    labels = [text for text in ax.texts if text.get_text() == "1000"]
    assert len(labels) == 2 and len(ax.patches) == 5
    for arrow in ax.patches:
        drawn = arrow.get_transform().transform_path(arrow.get_path())
        assert not any(drawn.intersects_bbox(x.get_window_extent(), filled=False) for x in labels)


def test_decimation_is_the_old_chain_with_the_clock_stopped():
    rates = np.array([[-2.5, 2, 0.5], [3, -4, 1], [4, 0, -4]])
    old, new = null_space(rates.T)[[0, 2], 0], null_space(ar.decimate(rates, [1]).T)[:, 0]
    assert old / old.sum() == approx(new / new.sum())


def test_burst_rates_emerge():
    explorer = at("01", "rates_emerge")
    shares = curve(explorer, "from decimate") / curve(explorer, r"$\rho_u p^k q$")
    assert shares[0] < 1 and (np.diff(shares) < 0).all() and numbers(explorer) == [30]
    assert round(numbers(after("01", "rates_emerge", 1))[0]) == 6
    assert numbers(after("01", "rates_emerge", 2)) == [3.7]
    assert numbers(at("01", "rates_emerge", lam=10_000)) == [0.37]


def test_interrupted_bursts_end_bound_or_are_cut_short_by_decay():
    def rates(lam=100, **changes):
        gene = ar.as_full(ar.PRESETS["fig10b"], lam=lam).replace(**changes)
        chain = ar.generator(gene, n_max=24, mrna_max=5)
        return ar.decimate(chain.matrix, chain.mrna > 0)[3]

    binding, none = rates(), rates(sigma_b=0)
    assert binding[25 + 10] > 0.8 * (none[11] - binding[11])
    assert rates(sigma_b=0, d=1e-6)[11] > 0.5**9 > none[11]


def test_the_error_of_leaving_out_the_mrna():
    assert numbers(at("01", "full_against_reduced")) == [1.4]
    assert [numbers(after("01", "full_against_reduced", i)) for i in (1, 2)] == [[0.14], [4.1]]
    full, reduced = ar.steady_state(ar.as_full(FIRST, lam=3)), ar.steady_state(FIRST)
    assert full.pmf[:38].sum() < reduced.pmf[:38].sum() and full.pmf[71] > reduced.pmf[71]
    assert ar.bistability(full).modes == approx(ar.bistability(reduced).modes, abs=2)
    error = run("01")["error"]
    assert error(FIRST, 145) == approx(0.001, rel=0.01) and round(error(FIRST, 12), 2) == 0.01
    assert all(error(SECOND, lam) > 2 * error(FIRST, lam) for lam in (10, 100, 100_000))


def test_the_larger_error_follows_the_dark_cells_and_not_the_speed():
    def seen(explorer):
        return *numbers(explorer), *numbers(explorer, 1)

    assert seen(at("01", "larger_error")) == (7, 5, 3.0)
    explorer = after("01", "larger_error", 1)
    assert seen(explorer)[2] in (2.9, 3.0)
    full, reduced = (
        ar.steady_state(x) for x in (ar.as_full(explorer.model, lam=10), explorer.model)
    )
    gap = full.pmf[:111] - reduced.pmf[:111]
    assert abs(gap).argmax() == gap.argmin() == 0
    stronger = after("01", "larger_error", 2)
    assert seen(stronger) == (0, 0, 1.5)
    assert [round(x.sigma_u / x.sigma_b) for x in (stronger.model, SECOND)] == [11, 43]
    assert seen(after("01", "larger_error", 3)) == (26, 21, 6.1)
    assert seen(after("01", "larger_error", 4, way=True)) == (0, 0, 1.9)


def test_the_constant_changes_over_where_lambda_passes_the_unbinding_rate():
    def constant(lam, speed=1):
        return lam * run("01")["error"](run("01")["_varied"](speed, 1, 0.5), lam)

    assert [round(constant(lam), 1) for lam in (10, 1e6)] == [0.3, 1.4]
    assert constant(1e4, speed=10) == approx(constant(1e3), rel=0.01)
    slowed = run("01")["_varied"](0.01, 1, 0.5)
    assert round(10 * constant(10, speed=0.01), 1) == 6.1
    assert ar.steady_state(slowed).pmf[:6].sum() > 0.405


def test_an_mrna_acts_like_smaller_bursts():
    plain, names = ar.NegativeBinomial(rho=19.2, p=0.6), run("01")
    assert ar.steady_state(ar.as_full(plain, lam=10)).fano == approx(1 + 1.5 * 10 / 11)
    assert ar.steady_state(plain).mean == approx(ar.steady_state(SECOND).mean, rel=0.002)
    left = ar.total_variation(names["truth"], ar.steady_state(names["gentler"]))
    assert left < names["error"](SECOND, 10) / 3


def test_the_bursts_of_an_ageing_mrna():
    names, k = {"check": lambda *_: None}, np.arange(400)
    exec(solution("01", "decimation-formula"), names)
    law = names["ageing_law"](7.8, k)
    assert (law.argmax(), round(law[0], 2), round(1 / 8.8, 2)) == (3, 0.04, 0.11)
    assert (law @ k, law @ (k - 7.8) ** 2) == approx((7.8, 7.8 * (1 + 7.8 / 2)))


@pytest.mark.parametrize(
    ("stage", "right", "slip", "reply"),
    [
        ("decimation-one", "np.fill_diagonal(new, 0)", "", "diagonal"),
        ("decimation-one", " / rates[f].sum()", "", "Divide by"),
        ("decimation-many", "reversed(fast)", "fast", "renumbered"),
        ("decimation-ageing", "else more] = u", "else more] = u * (k < k_max)", "larger bursts"),
        ("decimation-ageing", "done:more", "done:more - 1", "missing"),
        ("decimation-formula", "(k + 1) * ", "", "one path"),
        ("decimation-formula", "B + 2", "B + 1", "twice as long"),
    ],
)
def test_slips_in_the_problem_are_named(stage, right, slip, reply):
    assert_slip_is_named("01", stage, right, slip, reply)


def test_overlapping_mrnas_do_no_harm():
    def error(rho, lam):
        gene = ar.NegativeBinomial(rho=rho, p=0.6)
        return ar.total_variation(ar.steady_state(ar.as_full(gene, lam=lam)), ar.steady_state(gene))

    assert ar.PRESETS["fig5a_middle"].rho_b / 10 == 5
    assert error(50, 10) == approx(error(5, 10), rel=0.1)  # ten times the overlap
    assert error(50, 100) == approx(error(5, 10) / 10, rel=0.2)  # the same overlap, but quicker


@pytest.mark.parametrize("lam", [10, 100, 1e3, 1e4, 1e5, 1e6])
def test_a_little_more_binding_removes_the_rise_in_the_error(lam):
    gene = ar.PRESETS["fig6a_middle"]
    k = gene.sigma_u + gene.sigma_b * ar.steady_state(gene).mean
    keener = ar.steady_state(gene.replace(sigma_b=gene.sigma_b * (1 + 1 / (lam + k))))
    assert round(k, -2) == 1700
    assert lam * ar.total_variation(ar.steady_state(ar.as_full(gene, lam=lam)), keener) < 0.32
