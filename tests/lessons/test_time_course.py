"""What the prose of lesson 7 claims, checked on its own explorers."""

import numpy as np
from pytest import approx

import autoreg_lite as ar
from tests.lessons.running import at, curve, modes, numbers, run


def test_two_clocks():
    [early] = ar.time_course(ar.PRESETS["fig5a_middle"], [4])
    assert abs(early.pmf.argmax() - 14) <= 1 and early.pmf[:38].sum() == approx(0.75, abs=0.03)
    assert ar.time_course(ar.PRESETS["fig8c"], [20])[0].pmf[0] == approx(1 / 3, abs=0.05)


def means(*preset, **values):
    explorer = at("07", "mean_against_rate_equation", *preset, **values)
    return curve(explorer, "true mean"), curve(explorer, "rate equation")


def test_the_mean_against_the_rate_equation():
    true, smooth = means()
    assert (true[1:] < smooth[1:]).all()
    gene = ar.PRESETS["fig6a_middle"]
    assert (round(ar.steady_state(gene).mean), round(ar.fixed_points(gene)[0].protein)) == (29, 33)
    true, smooth = means(rho_u=10)
    assert true == approx(smooth, rel=0.04)
    assert [round(mean[-1]) for mean in means("Fig. 5(a) middle")] == [53, 65]


def test_negative_feedback_speeds_the_response():
    halfway, highest = numbers(at("07", "response"))
    assert halfway < np.log(2) / 2 and highest == 10
    assert ar.steady_state(run("07")["response"].model).mean == approx(10)
    assert numbers(at("07", "response", rho_u=120))[0] < halfway
    halfway, highest = numbers(at("07", "response", sigma_u=0.1))
    assert halfway < np.log(2) / 2 and highest > 20


def test_bimodality_comes_and_goes():
    lesson = run("07")
    assert [len(modes(ar.steady_state(lesson[name]))) for name in ("off", "on")] == [1, 1]
    at_time = dict(zip(lesson["times"], lesson["induction"], strict=True))
    assert all(len(modes(at_time[t])) == 2 for t in (5, 9, 15))
    peaks = [modes(at_time[t])[-1] for t in (22, 22.5, 23, 23.5)]
    assert peaks == sorted(set(peaks), reverse=True)


def test_relaxation():
    for speed, ratio in (0.1, approx(8.1 / 5.8, abs=0.01)), (0.003, approx(1, abs=0.02)):
        explorer = at("07", "relaxation", sigma_u=speed)
        up, down = numbers(explorer)
        assert 1 / (1 / up + 1 / down) / ar.relaxation_time(explorer.model) == ratio
        assert curve(explorer, "distance")[-1] < 0.01
