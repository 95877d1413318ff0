"""What the prose of lesson 9 claims, checked on its own explorers."""

import numpy as np
import pytest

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

FIGURES = ar.PRESETS


def diluted(gene):
    return ar.steady_state(ar.as_extended(gene, d_bound=1))


def test_the_verdict_passes_from_one_model_to_the_other():
    assert numbers(at("09", "verdict")) == [0.332, 0.077]
    assert numbers(after("09", "verdict", 1)) == [0, 0.312]
    empty = [curve(after("09", "verdict", 1), x)[0] for x in ("Kumar", "Modified Kumar")]
    assert (round(empty[0], 2), round(empty[1], 3)) == (0.24, 0.005)
    ours, kumars = numbers(at("09", "verdict", d_bound=0.14))
    assert ours < kumars / 3
    assert numbers(after("09", "verdict", 3))[1] == 0
    assert round(numbers(after("09", "verdict", 4))[1], 2) == 0.19


def test_the_microscope():
    assert numbers(at("09", "microscope"), 1) == [-0.15, 0.42]
    assert numbers(after("09", "microscope", 1)) == [0.3, 1.3]
    assert numbers(after("09", "microscope", 2), 1) == [-0.15, 0.31]
    assert round(ar.sensitivities(ar.as_kumar(FIGURES["fig9d"]))["B"], 2) == 0.31


def test_attractors_and_peaks():
    assert [len(ar.fixed_points(at("09", "s_curve", K=K).model)) for K in (25, 26, 28)] == [1, 3, 3]
    assert numbers(at("09", "bifurcation"), 1) == [2, 2]
    assert numbers(after("09", "bifurcation", 1), 1) == [2, 1]
    assert numbers(after("09", "bifurcation", 2), 1) == [1, 2]


def test_hysteresis_and_memory():
    def loop(explorer, label):
        means = curve(explorer, label)
        return abs(means - means[::-1]).max()

    slow = at("09", "hysteresis")
    assert loop(slow, "mean of cells") < 0.5 and loop(slow, "rate equation") > 30
    assert loop(after("09", "hysteresis", 1), "mean of cells") > 15
    four, two, one = (
        numbers(at("09", "memory")),
        *(numbers(after("09", "memory", k)) for k in (1, 2)),
    )
    assert four[1] == 140 and four[3] > 10 * four[1] and 2 < two[-1] / two[0] < 4
    assert all(2.5 < time < 4 for time in one)


def test_the_imitators():
    assert numbers(at("09", "impostor"))[0] < 0.015
    for explorer, share in (at("09", "impostor"), 64), (after("09", "impostor", 1), 31):
        gene = (
            FIGURES["fig5a_middle"].replace(p=explorer.model.p)
            if share == 31
            else FIGURES["fig5a_middle"]
        )
        assert round(100 * ar.steady_state(gene).p_bound) == share
    assert numbers(after("09", "extrinsic", 1))[0] < 0.015 < numbers(at("09", "extrinsic"))[0]


def test_the_closing_table():
    assert len(ar.bistability(diluted(FIGURES["fig5a_middle"])).modes) == 1
    buffered = diluted(ar.ModifiedKumar(rho_u=1, rho_b=1.2, sigma_u=1e6, sigma_b=1e6, p=0.2))
    assert round(buffered.noise - 1.25 / buffered.mean, 2) == 0.07
    ridge = diluted(FIGURES["fig6a_middle"])
    assert [round(ar.bistability(x).kappa, 2) for x in (ridge, ridge.total)] == [0.49, 0.49]
    for gene in (FIGURES[name] for name in ("fig8c", "fig9c", "fig9d")):
        assert (
            round(ar.hellinger(diluted(gene).total, ar.steady_state(ar.as_kumar(gene))), 3) <= 0.006
        )
    assert (
        ar.steady_state(ar.as_grima(FIGURES["fig9a"])).var < diluted(FIGURES["fig9a"]).total.var / 2
    )


@pytest.mark.parametrize(
    ("stage", "right", "slip", "reply"),
    [
        ("switch-balance", "0.15, 0.5", "0.28, 0.3", "should be weaker"),
        ("switch-design", "40, 4", "20, 4", "lifetimes to go up"),
        ("switch-design", "40, 4", "40, 5", "at most four"),
        ("switch-design", "4))", "4)).replace(d_bound=0)", "yours to choose"),
        ("switch-thrift", "92, 4", "160, 4", "Can you manage"),
    ],
)
def test_slips_in_the_problem_are_named(stage, right, slip, reply):
    assert_slip_is_named("09", stage, right, slip, reply)


def test_a_balanced_switchs_trips_take_twice_its_relaxation_time():
    own = dict(run("09"), check=lambda *_: None)
    for stage in "trips", "balance":
        exec(solution("09", f"switch-{stage}"), own)
    gene = own["switch"](40, 4, own["balance"](40, 4))
    assert np.mean(own["trips"](gene)) == pytest.approx(2 * ar.relaxation_time(gene), rel=0.15)
