"""What the prose of lesson 2 claims, checked on its own explorers."""

import mpmath
import numpy as np
import pytest
from pytest import approx
from scipy import stats

import autoreg_lite as ar
from tests.lessons.running import (
    after,
    at,
    cells,
    curve,
    modes,
    numbers,
    run,
    solution,
    verdict_of,
)


def test_the_dish_is_typical_and_the_formula_answers_the_opening_question():
    for step, percent in (1, 71), (2, 13):
        dish = after("02", "rewired_dish", step).runs[""]
        empty = (dish.protein == 0).mean(axis=1)
        assert round(100 * dish.steady.pmf[0]) == percent
        assert empty.mean() == approx(percent / 100, abs=0.03)
    assert round(100 * empty.std()) == 3
    unscaled = run("02")["F_over_K"]
    assert unscaled(0) / unscaled(1) == approx(dish.steady.pmf[0], abs=1e-12)


def test_binding_sinks_the_generating_function():
    explorer = at("02", "generating_function")
    assert (curve(explorer, "F(z)", 1) < curve(explorer, "without binding", 1))[:-1].all()
    explorer = after("02", "generating_function", 1)
    assert numbers(explorer, 0) == numbers(explorer, 1) == [0.016, 5.99]
    explorer = after("02", "generating_function", 2)
    assert curve(explorer, "F(z)", 1) == approx(1 / (2 - np.linspace(0, 1, 100)))


def test_feedback_and_not_switching_widens_the_fast_gene():
    bound, variance, matched = numbers(at("02", "two_limits"))
    assert bound == 53 and variance > 1.5 * matched
    blind = ar.Telegraph(rho_u=10, rho_b=50, sigma_u=100, sigma_b=100 * 53 / 47, p=0.6)
    assert ar.steady_state(blind).var == approx(matched, rel=0.05)


def test_the_two_negative_binomials():
    def gene(step):
        explorer = after("02", "two_limits", step)
        return explorer.model.replace(sigma_b=explorer.model.sigma_u / explorer.values["L"])

    for step, bound in (1, False), (2, True):
        limit = ar.unregulated(gene(step), bound=bound)
        assert ar.total_variation(ar.steady_state(gene(step)), limit) < 0.06
    loose, slow = ar.steady_state(gene(1)), ar.steady_state(gene(3))
    assert (round(loose.mean), round(loose.p_bound, 2)) == (16, 0.02)
    assert modes(slow) == (13, 71) and round(slow.p_bound, 1) == 0.5


def test_speed_changes_only_the_correction():
    def bars(explorer):
        heights = [bar.get_height() for bar in explorer.canvas.axes[1].patches]
        assert sum(heights) == approx(numbers(explorer, 1)[0], abs=0.05)
        assert numbers(explorer) == [45, 45]
        return heights

    fast, slow = bars(at("02", "same_share")), bars(after("02", "same_share", 2))
    assert fast[:2] == approx(slow[:2]) and -fast[2] > 0.9 * fast[1] and -slow[2] < 0.2 * slow[1]
    assert numbers(after("02", "same_share", 1)) == [69, 69]


def test_silent_binding_lowers_the_mean_if_bound_protein_decays():
    gene = ar.Extended(rho_u=4, rho_b=4, sigma_u=1, sigma_b=1, p=0.75, sites=1, d_bound=1)
    dist = ar.steady_state(gene)
    assert dist.mean == approx(12 - dist.p_bound)


def test_only_the_first_solution_stays_finite():
    for step, z0 in (1, 0.5), (3, 0.8):
        explorer = after("02", "second_solution", step)
        [line] = [x for x in explorer.canvas.axes[0].lines if x.get_label() == "mixture"]
        z, mixture = line.get_data()
        assert abs(mixture[abs(z - z0) < 1e-12]).max() == 2 and numbers(explorer)[-1] == z0
    explorer = after("02", "second_solution", 2)
    [line] = [x for x in explorer.canvas.axes[0].lines if x.get_label() == "mixture"]
    f = np.polynomial.Polynomial(ar.steady_state(explorer.model).joint[1])
    assert line.get_ydata() == approx(f(line.get_xdata()) / f(1), rel=1e-9)


def test_three_routes_agree_and_the_simulated_misses_are_typical():
    pmf = ar.steady_state(ar.PRESETS["fig5a_middle"]).pmf
    shown = {500: numbers(at("02", "three_routes")), 2000: numbers(after("02", "three_routes", 1))}
    assert [miss for miss, _ in shown.values()] == [0.20, 0.09]
    for size, (miss, gap) in shown.items():
        draws = np.random.default_rng(0).multinomial(size, pmf / pmf.sum(), 500) / size
        assert abs(stats.zmap(miss, abs(draws - pmf).sum(axis=1) / 2)) < 2 and gap < 1e-12
    for step in 2, 3:
        assert numbers(after("02", "three_routes", step))[1] < 1e-12


def test_the_simulation_runs_long_enough_at_every_preset():
    for setting in run("02")["three_routes"].presets.values():
        [late] = ar.time_course(setting["model"], [50])
        assert ar.total_variation(late, ar.steady_state(setting["model"])) < 0.01


def test_float64_fails_and_more_digits_mend_it():
    explorer = at("02", "cancellation")
    assert numbers(explorer, 1)[0] > 1000 and numbers(explorer)[0] > 60
    assert curve(explorer, "float64").min() < 0
    assert 1e-10 < numbers(after("02", "cancellation", 1), 1)[0] < 1e-8
    assert numbers(after("02", "cancellation", 2), 1)[0] < 1e-15


def test_the_gap_between_s_and_r_makes_large_terms_of_alternating_sign():
    def terms(gene, n=80):
        c, rising = ar.constants(gene), mpmath.rf
        a1, a2 = c.alpha1.real, c.alpha2.real
        return np.array(
            [
                rising(a1, k) * rising(a2, k) / rising(c.beta, k) * c.w**k / mpmath.fac(k)
                * mpmath.hyp2f1(a1 + k, a2 + k, c.beta + k, -c.w * c.z0)
                * stats.nbinom.pmf(n - k, gene.rho_b, gene.q)
                for k in range(20)
            ],
            float,
        )  # fmt: skip

    gene = ar.PRESETS["fig5a_middle"]
    wide, narrow = terms(gene), terms(gene.replace(rho_u=44))
    assert round(ar.constants(gene).alpha2.real) == -40
    assert (wide[2:-1] * wide[3:] < 0).all() and abs(wide).max() > 1e10 * abs(narrow).max()


def test_the_problem_ends_with_the_numbers_that_it_quotes():
    scope = run("02") | {"check": lambda *_: None}
    for stage in "kumar-constants", "kumar-generating-function":
        exec(solution("02", stage), scope)
    assert round(100 * scope["kumar_F"](0.1, 8, 1, 80, 0.5, 0)) == 7
    assert round(100 * ar.steady_state(ar.PRESETS["fig8b"]).pmf[0], 1) == 0.5
    assert "0.5% of its cells" in "".join(cell.source for cell in cells("02", "problem"))
    total, product, _ = scope["kumar_constants"](6, 1, 5, 1.5, 0.6)  # the check's repressor
    assert total**2 < 4 * product


@pytest.mark.parametrize(
    ("stage", "right", "slip", "reply"),
    [
        ("kumar-equations", "mu * z * dg", "mu * dg", "sums to z·g′"),
        ("kumar-unbound-part", "((r - s) * phi)", "(r - s)", "Divide by φ"),
        ("kumar-constants", "- s,", "- s + 1,", "Take the 1 away"),
        ("kumar-generating-function", " / unscaled(1)", "", "K is missing"),
        ("kumar-generating-function", "(1 - p * z) ** -s * ", "", "Put back the factor E"),
    ],
)
def test_slips_in_the_derivation_are_named(stage, right, slip, reply):
    assert reply in verdict_of("02", stage, solution("02", stage).replace(right, slip)).message


def test_past_fifty_digits_the_error_is_that_of_the_comparison():
    gene = ar.PRESETS["fig5a_middle"]
    truth = ar.steady_state(gene, n_max=119).pmf
    fifty, eighty = (abs(ar.printed_sum(gene, 119, digits=x) - truth).max() for x in (50, 80))
    assert 1e-18 < fifty == eighty < 1e-16
