"""What the prose of lesson 7 claims, checked on its own explorers."""

import numpy as np
import pytest
from pytest import approx

import autoreg_lite as ar
from tests.lessons.running import (
    after,
    assert_slip_is_named,
    at,
    curve,
    modes,
    numbers,
    run,
    solution,
)

SLOW = ar.PRESETS["fig5a_middle"]
MINUTES = 60 / np.log(2)


def test_the_race_resembles_the_experiment_and_its_cells_are_typical():
    t = np.linspace(0, 0.8, 41)
    dishes, cells = (dict(after("07", "race", step).runs) for step in (1, 2))
    for (label, dish), minutes in zip(dishes.items(), (60, 13), strict=True):
        assert round(dish.steady.mean) == 40 and not dish.protein[0].any()
        mean = [dist.mean for dist in ar.time_course(dish.steady.model, t)]
        rise = np.interp(dish.steady.mean / 2, mean, t)
        assert round(rise * MINUTES) == minutes
        assert np.interp(rise, dish.t, dish.protein.mean(axis=1)) == approx(20, rel=0.12)
        arrival = cells[label].t[np.argmax(cells[label].protein[:, 0] >= 20)]
        assert rise / 2 < arrival < 2 * rise
    assert [round(MINUTES / rate) for rate in (1, 20, 50)] == [87, 4, 2]


def test_the_slowest_step_sets_the_pace():
    steady, (early, late) = ar.steady_state(SLOW), ar.time_course(SLOW, [4, 20])
    assert modes(steady) == (14, 71) and steady.pmf[38:].sum() == approx(2 / 3, abs=0.01)
    assert early.pmf[:38].sum() == approx(0.75, abs=0.03) and early.p_bound < 0.35
    assert abs(modes(early)[0] - modes(late)[0]) <= 1
    assert numbers(after("07", "film", 1)) == [3]
    assert 1 / 3 < ar.time_course(after("07", "film", 2).model, [20])[0].pmf[0] < 0.4
    assert numbers(after("07", "film", 3)) == [0]


def test_a_cut_only_takes_cells_away():
    [whole], [cut] = ar.time_course(SLOW, [20]), ar.time_course(SLOW, [20], n_max=120)
    assert whole.pmf[101:].sum() < 0.02 == round(ar.steady_state(SLOW).pmf[101:].sum(), 2)
    assert 45 < numbers(at("07", "cut_off"))[0] < 50
    assert [round(numbers(after("07", "cut_off", step))[0]) for step in (1, 2)] == [6, 65]
    error = whole.pmf[:121] - cut.pmf
    assert error.min() > -1e-10 and error[38:].sum() > cut.tail_mass / 2
    assert round(cut.pmf[:40].sum(), 2) == 0.36


def test_the_mean_against_the_rate_equation():
    def means(explorer):
        return curve(explorer, "true mean"), curve(explorer, "rate equation")

    true, smooth = means(at("07", "mean_against_rate_equation"))
    assert (true[1:] < smooth[1:]).all()
    true, smooth = means(after("07", "mean_against_rate_equation", 1))
    assert true == approx(smooth, rel=0.04)
    slow = after("07", "mean_against_rate_equation", 2)
    assert numbers(slow) == [31, 44] and len(modes(ar.steady_state(slow.model))) == 2


def test_the_equations_for_the_means_are_exact():
    gene, dt = ar.PRESETS["fig6a_middle"], 1e-3
    before, now, later = ar.time_course(gene, [5 - dt, 5, 5 + dt])
    binding = gene.sigma_b * (now.mean * now.p_unbound - now.covariance)
    switching = binding - gene.sigma_u * now.p_bound
    made = gene.B * (gene.rho_u * now.p_unbound + gene.rho_b * now.p_bound)
    assert now.covariance > 0
    assert (later.p_bound - before.p_bound) / (2 * dt) == approx(switching, rel=1e-3)
    assert (later.mean - before.mean) / (2 * dt) == approx(made - now.mean - switching, rel=1e-3)


def test_negative_feedback_speeds_the_response():
    slow = at("07", "response")
    assert numbers(slow) == [0.13] and numbers(slow, 1)[0] > 25
    assert curve(slow, "feedback", 1)[-1] == approx(10, abs=0.5)  # it is seen to settle
    quick = after("07", "response", 1)
    assert numbers(quick) + numbers(quick, 1) == [0.27, 10]
    assert numbers(after("07", "response", 2))[0] == 0.57
    lesson = run("07")
    assert ar.steady_state(lesson["_response"](80, 0.1)[0]).mean == approx(10)
    assert [lesson["_quick_and_clean"](120, x) for x in (1, 4, 10)] == [False, True, False]


def test_strong_repression_takes_a_fifth_of_a_cycle():
    gene = ar.ModifiedKumar(rho_u=1e7, rho_b=0, sigma_u=1e6, sigma_b=1e7, p=0.5)
    rise = np.log(4 / 3) / 2
    half, final = ar.rate_equation(gene, [rise, 20]).protein
    assert half / final == approx(0.5, abs=0.002) and round(rise / np.log(2), 2) == 0.21


def test_bimodality_comes_and_goes():
    lesson = run("07")
    assert [modes(ar.steady_state(lesson[name])) for name in ("off", "on")] == [(0,), (66,)]
    waiting, ready = (dict(zip(*lesson["_induction"](x), strict=True)) for x in (0.5, 10))
    assert len(modes(waiting[4])) == 2 and numbers(at("07", "induce_and_wash"), 1)[0] == 34
    assert numbers(after("07", "induce_and_wash", 1), 1)[0] == 11
    assert abs(waiting[16.5].pmf.argmax() - 40) <= 1
    assert ready[1].mean == approx(15) and len(modes(ready[4])) == 1


def test_relaxation():
    def shown(explorer):
        up, down = numbers(explorer)
        assert curve(explorer, "exact")[-1] < 0.01
        return 1 / (1 / up + 1 / down), ar.relaxation_time(explorer.model)

    assert [round(x) for x in numbers(at("07", "relaxation"))] == [12, 26]
    assert [round(x, 1) for x in shown(at("07", "relaxation"))] == [8.1, 5.8]
    estimate, tau = shown(after("07", "relaxation", 1))
    assert (round(estimate), round(tau)) == (155, 153) and 2 < estimate - tau < 3
    assert [round(x, 1) for x in shown(after("07", "relaxation", 2))] == [4.6, 2.8]
    assert round(5 * ar.relaxation_time(SLOW) * MINUTES / 60) == 42
    [overnight] = ar.time_course(SLOW, [16 * 60 / MINUTES])
    assert ar.total_variation(overnight, ar.steady_state(SLOW)) > 0.1


def test_the_worked_solver_agrees_with_the_library_and_its_cut_grows_slowly():
    own, gene = {"np": np, "check": lambda *_: None}, ar.PRESETS["fig10b"]
    for stage in "generator", "solve", "bounds", "cut":
        exec(solution("07", f"projection-{stage}"), own)
    assert own["solve"](gene, 12, 3) == approx(ar.time_course(gene, [3], n_max=12)[0].pmf)
    low, high = own["responding"](gene, 12, 3, 5)
    assert low < ar.time_course(gene, [3])[0].pmf[5:].sum() < high
    assert set(np.diff([own["smallest_cut"](gene, t, 0.001) for t in (10, 100, 1000)])) == {4, 6}


@pytest.mark.parametrize(
    ("stage", "right", "slip", "reply"),
    [
        ("generator", "return Q", "return Q - np.diag(Q.sum(axis=1))", "add up to zero"),
        ("generator", "-rho * p -", "-rho -", "Empty bursts"),
        ("solve", "P = expm(", "P = np.exp(", "entry by entry"),
        ("bounds", "return low,", "return low - lost,", "one sign"),
    ],
)
def test_slips_in_the_problem_are_named(stage, right, slip, reply):
    name = f"projection-{stage}"
    assert_slip_is_named("07", name, right, slip, reply)


def test_rebinding_keeps_the_trip_down_from_quickening():
    def down(**rates):
        return ar.first_passage_time(SLOW.replace(**rates), 71, 14)

    assert down(sigma_u=0.3) < down() / 2 and down(sigma_u=0.3, sigma_b=0.024) > down()
