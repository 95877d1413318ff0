"""What the prose of lesson 6 claims, checked on its own explorers."""

import itertools
import re

import numpy as np
import pytest
from pytest import approx
from scipy.special import factorial, hyp1f1, poch

import autoreg_lite as ar
from autoreg_lite.teaching import check
from autoreg_lite.teaching.answers import three_genes
from tests.lessons.running import after, at, cells, modes, numbers, run, solution, verdict_of


def gene(unbound, bound, B, sigma_u, L):
    """A gene from its two state means."""
    rates = {"rho_u": unbound / B, "rho_b": bound / B, "sigma_u": sigma_u, "sigma_b": sigma_u / L}
    return ar.ModifiedKumar(**rates, p=B / (1 + B))


def error(model, convert=ar.as_kumar):
    return ar.hellinger(ar.steady_state(model), ar.steady_state(convert(model)))


def test_the_dishes_hold_the_gene_that_the_text_describes():
    model = run("06")["_REPRESSOR"]
    assert model == run("06")["gene"]
    assert model.parameters == approx(gene(4 * 40 / 5, 4 * 40 / 200, 4, 40 / 5, 4 / 5).parameters)
    for dish in run("06")["two_dishes"].runs.values():
        assert dish.protein[0].mean() == approx(dish.steady.mean, rel=0.15)


def test_small_bursts():
    bursty = ar.steady_state(at("06", "small_bursts").model)
    smooth = ar.steady_state(ar.as_grima(bursty.model))
    assert modes(bursty) == approx((15, 75), abs=3) and modes(smooth) == approx((15, 75), abs=3)
    for bound in False, True:
        held = [ar.unregulated(dist.model, bound=bound).var for dist in (bursty, smooth)]
        assert held[0] / held[1] == approx(2)
    pair = run("06")["_with_and_without_bursts"]
    H = [ar.hellinger(*pair(bursty.model, B)) for B in (0.12, 0.1, 0.01)]
    assert H[0] > 0.02 > H[1] and H[1] / H[2] == approx(10, rel=0.1)
    model = after("06", "small_bursts", 2).model
    assert modes(ar.steady_state(model))[0] == 0
    assert ar.steady_state(ar.as_grima(model)).pmf[0] < ar.steady_state(model).pmf[0] / 100
    assert numbers(after("06", "small_bursts", 3)) == [0.026]


def test_grimas_sum():
    r, s, b, mu = 2, 5, 1.5, 0.4
    alpha, beta = b * (r - s) / (r - s - s * mu) - 1, b / (1 + mu) + r * mu / (1 + mu) ** 2
    w, z0 = r / (1 + mu) - s, 1 / (1 + mu)
    A, a = (s - r + r * mu) / ((1 + mu) * beta), (s - r + s * mu) / (s - r + r * mu)

    def T(n, alpha, beta):
        k = np.arange(n + 1)
        series = poch(alpha, k) / poch(beta, k) * w**k / factorial(k)
        poisson = float(s) ** (n - k) / factorial(n - k)
        return np.sum(series * hyp1f1(alpha + k, beta + k, -w * z0) * poisson)

    x, raised = w * (1 - z0), (alpha + 1, beta + 1)
    K = np.exp(-s) / (hyp1f1(alpha, beta, x) + A * (1 - a) * hyp1f1(*raised, x))
    P = [K * (T(n, alpha, beta) + A * (T(n, *raised) - a * T(n - 1, *raised))) for n in range(12)]
    exact = ar.steady_state(ar.Grima(rho_u=r, rho_b=s, sigma_u=b, sigma_b=mu))
    assert approx(exact.pmf[:12], rel=1e-9) == P


def test_it_takes_fast_and_tight_binding():
    for step, name, title in [
        (1, "fig8a", [0, 10.7, 10.7]),
        (2, "fig8c", [0.312, 0.5, 24.3]),
        (3, "fig9a", [0.004, 29.6, 30.1, 6.1]),
    ]:
        shown = after("06", "speed_matters", step)
        assert shown.model.parameters == approx(ar.PRESETS[name].parameters)
        assert numbers(shown)[: len(title)] == title
    assert ar.PRESETS["fig9a"].state_means[0] == approx(2)
    speeds = np.geomspace(1e-5, 1e5, 11)
    assert np.argmax([error(gene(0.1, 8, 1, speed, 1 / 80)) for speed in speeds]) >= 9


@pytest.mark.parametrize("name", ["fig8c", "fig9c", "fig9d"])
def test_the_verdicts_need_a_safe_bound_protein_and_a_short_lived_mrna(name):
    model = ar.PRESETS[name]
    diluted = ar.steady_state(ar.as_extended(model, d_bound=1)).total
    assert ar.hellinger(diluted, ar.steady_state(ar.as_kumar(model))) < 0.02 < error(model)
    assert error(model, lambda m: ar.as_full(m, lam=30)) < 0.02


def test_zero_inflation_is_a_limit():
    start = at("06", "zero_inflation")
    model = start.model
    empty = [round(ar.steady_state(m).pmf[0], 2) for m in (model, ar.as_kumar(model))]
    assert empty == [0.37, 0.03] and numbers(start) == [-0.762, 0.026]
    assert numbers(after("06", "zero_inflation", 1))[1] < 0.001
    assert numbers(after("06", "zero_inflation", 2))[0] == 0.101


def test_the_failure_fades():
    start = at("06", "where_kumar_fails")
    assert numbers(start, 1) == [24, 100, 0.016]
    tight = ar.steady_state(start.model)
    assert numbers(after("06", "where_kumar_fails", 1), 1) == [12, 100, 0.17]
    looser = ar.steady_state(after("06", "where_kumar_fails", 2, way=True).model)
    assert looser.p_bound < 0.9 and looser.pmf[:3].sum() > 20 * tight.pmf[:3].sum()
    unsheltered = ar.steady_state(ar.as_extended(looser.model, d_bound=1)).total
    assert ar.hellinger(unsheltered, ar.steady_state(ar.as_kumar(looser.model))) < 0.005
    assert numbers(after("06", "where_kumar_fails", 3))[0] < 0.02


def both(model):
    return ar.sensitivities(model), ar.sensitivities(ar.as_kumar(model))


def test_sensitivities():
    assert numbers(at("06", "advice"), 1) == [-0.149, 0.308]
    for name in ("fig8a", "fig9a", "fig9b"):
        modified, kumar = both(ar.PRESETS[name])
        assert kumar == approx(modified, abs=0.035)
    activator = after("06", "advice", 1).model
    modified, kumar = both(activator)
    assert [round(kumar[x] / modified[x]) for x in ("rho_b", "B")] == [2, 4]
    modified, kumar = both(activator.replace(rho_u=activator.rho_b))  # no extra empty cells
    assert kumar["B"] == approx(modified["B"], abs=0.01)
    agreed = after("06", "advice", 2, way=True).model
    assert [round(found["B"], 2) for found in both(agreed)] == [0.12, 0.12]


def test_kumars_repressor_is_a_thermostat():
    model = ar.as_kumar(ar.PRESETS["fig9d"])
    assert ar.steady_state(model.replace(p=0.3)).pmf[1] > 0.5
    assert ar.sensitivities(model.replace(rho_u=model.rho_b))["B"] == approx(-0.2, abs=1e-4)


MEANS, BURSTS, SPEEDS, BINDING = (0.1, 100), (0.1, 10), (1e-4, 1e4), (0.01, 1000)


def genes_within(*ranges):
    """Every corner of the ranges, and 150 points spread between them."""
    low, high = np.log(ranges).T
    inside = np.exp(np.random.default_rng(0).uniform(low, high, (150, len(ranges))))
    return [*set(itertools.product(*ranges)), *inside]


@pytest.mark.parametrize(
    ("ranges", "hardest", "laxer"),
    [  # the hardest genes lie on thin ridges, and came from maximising H
        (
            (MEANS, MEANS, (0.03, 0.03), SPEEDS, BINDING),
            (0.1, 100, 0.03, 1e4, 75),
            (0.1, 100, 0.05, 1e4, 75),
        ),
        (
            (MEANS, MEANS, BURSTS, SPEEDS, (100, 1000)),
            (1.35, 100, 0.1, 1e4, 100),
            (0.1, 75, 0.1, 1e4, 50),
        ),
        (
            ((30, 100), (30, 100), BURSTS, SPEEDS, BINDING),
            (100, 30, 0.1, 1e4, 10),
            (100, 20, 10, 1e4, 0.01),
        ),
    ],
    ids=["tiny bursts", "loose", "plentiful"],
)
def test_the_tables_limits_hold_and_laxer_ones_fail(ranges, hardest, laxer):
    convert = ar.as_grima if hardest[2] < BURSTS[0] else ar.as_kumar
    assert max(error(gene(*x), convert) for x in [*genes_within(*ranges), hardest]) < 0.02
    assert error(gene(*laxer), convert) > 0.02


def test_the_tables_limit_for_slow_switching():
    found = genes_within(MEANS, MEANS, BURSTS, (1e-4, 0.01), (1e-5, 0.01))
    found.append((10, 0.1, 10, 0.01, 0.01))
    assert max(error(gene(*rest, u, u / b)) for *rest, u, b in found) < 0.02
    assert error(gene(0.1, 10, 10, 0.01, 0.01)) > 0.02


def test_the_problems_table():
    assert run("06")["genes"] == three_genes.GENES
    text = "".join(cell.source for cell in cells("06", "solution"))
    for name, times in three_genes.GENES.items():
        row = re.search(rf"^\| {name} \|.*", text, re.MULTILINE)[0]
        rho_u, rho_b, sigma_u, sigma_b, u, v = three_genes._rates(times)
        described = [u / v, sigma_u / sigma_b, rho_u * u / v, rho_b * u / v, v]
        errors = [float(f"{H:.2g}") for H in three_genes._errors(times)]
        assert [float(x) for x in re.findall(r"[\d.]+", row)] == approx(described + errors)


def test_the_counterexample_needs_positive_feedback():
    scope = {"ar": ar, "check": check}
    exec(solution("06", "three-genes-rule"), scope)
    model = scope["counterexample"]()
    assert f"$H = {error(model):.3f}$" in cells("06", "solution")[-1].source
    assert 0.4 < ar.steady_state(model).p_bound < 0.6
    repressor = model.replace(rho_u=model.rho_b, rho_b=model.rho_u)
    assert "damps" in check("three-genes-rule", lambda: repressor).message


@pytest.mark.parametrize(
    ("stage", "right", "slip", "reply"),
    [
        ("three-genes-choice", "H < 0.02", "H < 0.5", "not adequate"),
        ("three-genes-choice", "H < 0.02", "H == 0", "a simpler one"),
        ("three-genes-choice", "next((name, H)", "next((name, H**2)", "not its H"),
        ("three-genes-choice", "next((name, H)", "next(name", "four names"),
        ("three-genes-choice", "return chosen", "return [*chosen]", "dictionary"),
        ("three-genes-rule", "sigma_u=1500", "sigma_u=500", "under 10"),
        ("three-genes-rule", "rho_u=10", "rho_u=1", "are empty"),
        ("three-genes-rule", "rho_b=120", "rho_b=1200", "state means"),
        ("three-genes-rule", "ar.ModifiedKumar", "ar.Kumar", "Return an"),
    ],
)
def test_slips_in_the_problem_are_named(stage, right, slip, reply):
    verdict = verdict_of("06", stage, solution("06", stage).replace(right, slip))
    assert verdict.status == "wrong" and reply in verdict.message


def test_larger_bursts_drop_cells_from_the_high_state_sooner():
    gene = ar.PRESETS["fig6a_middle"]
    finer = gene.replace(B=gene.B / 5, rho_u=5 * gene.rho_u, rho_b=5 * gene.rho_b)
    assert ar.first_passage_time(finer, 28, 0) > 10 * ar.first_passage_time(gene, 28, 0)


def test_tighter_binding_adds_zeros_by_ending_the_active_spells():
    def zeros(gene):
        return round(100 * ar.steady_state(gene).pmf[0])

    start, tight = at("06", "zero_inflation").model, after("06", "zero_inflation", 1).model
    assert (zeros(start), zeros(tight)) == (37, 45) and ar.steady_state(tight).p_unbound < 1e-4
    assert zeros(start.replace(sigma_u=1e6, sigma_b=1e8)) == 37  # speed alone does nothing
    assert zeros(start.replace(rho_u=start.rho_b)) == 44  # nearly all of it is those spells
