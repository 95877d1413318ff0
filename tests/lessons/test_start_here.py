"""What the prose of lesson 0 claims, checked on its own explorers."""

import numpy as np
import pytest

import autoreg_lite as ar
from tests.lessons.running import (
    after,
    assert_slip_is_named,
    at,
    curve,
    modes,
    numbers,
    solved,
)


def test_the_first_cell_is_typical_and_the_real_gene_mostly_empty():
    run = after("00", "first_cell", 1).runs[""]
    first_minute = run.t[:-1] < 60
    mean = np.average(run.protein[:-1, 0][first_minute], weights=np.diff(run.t)[first_minute])
    assert mean == pytest.approx(run.steady.mean, rel=0.2)
    real = after("00", "first_cell", 3).runs[""].steady
    assert (
        round(real.pmf[0], 1) == 0.7 and 1 < real.mean < 1.3 and 0.02 < real.pmf[10:].sum() < 0.06
    )


def test_ten_proteins_dip_to_half_and_a_thousand_do_not():
    cell = curve(at("00", "ten_proteins"), "simulated cell")
    assert cell[len(cell) // 5 :].min() <= 5
    assert numbers(at("00", "ten_proteins")) == [3.2, 32]
    assert numbers(after("00", "ten_proteins", 1)) == [10, 10]
    cell = curve(after("00", "ten_proteins", 2), "simulated cell")
    assert abs(cell[len(cell) // 5 :] / 1000 - 1).max() < 0.13


def test_bursts():
    assert curve(at("00", "bursts"), "bursts", 1).argmax() == 0
    assert numbers(after("00", "bursts", 1), 1) == [10, 11]
    assert numbers(after("00", "bursts", 2), 1) == [10, 50]
    for B, ratio in (8.9, np.less), (9.1, np.greater):
        assert ratio(*curve(at("00", "bursts", B=B), "bursts", 1)[1:3])


def test_feedback():
    steady = solved("00", "feedback")
    assert modes(steady) == (14, 71) and 0.3 < steady.p_unbound < 0.5
    assert modes(ar.steady_state(after("00", "feedback", 1).model)) == (13,)
    assert len(modes(ar.steady_state(after("00", "feedback", 2).model))) == 1
    assert 0.4 < ar.steady_state(after("00", "feedback", 3, way=True).model).p_bound < 0.5


def test_the_ladder_shows_the_rates_that_its_steps_quote():
    def labels(step):
        return {text.get_text() for text in after("00", "states", step).canvas.axes[0].texts}

    assert {"2, to any higher n", "0.125", "4", "2.4"} <= labels(1) and "1.8" in labels(3)
    assert round(solved("00", "states").joint[0, 1], 3) == 0.035


def test_four_models():
    model = at("00", "compare_models").model
    full, modified, kumar, grima = (
        ar.steady_state(f)
        for f in (ar.as_full(model, lam=30), model, ar.as_kumar(model), ar.as_grima(model))
    )
    assert round(full.mean) == 8 and ar.total_variation(full, modified) < 0.005
    assert grima.var < 0.6 * full.var
    assert kumar.pmf[0] > 10 * full.pmf[0]
    leaky = after("00", "compare_models", 2).model
    assert ar.total_variation(ar.steady_state(leaky), ar.steady_state(ar.as_kumar(leaky))) < 0.005


@pytest.mark.parametrize(
    ("stage", "right", "slip", "reply"),
    [
        ("gillespie-step", "1 / rates.sum())", "rates.sum())", "takes the mean"),
        ("gillespie-step", "rng.exponential(1 / rates.sum())", "1 / rates.sum()", "not drawn"),
        ("gillespie-step", "True, n - 1", "True, n", "went to (1, 4)"),
        ("gillespie-step", "geometric(1 - model.p)", "geometric(model.p)", "burst's size"),
        ("gillespie-histogram", "spent[n] += wait", "spent[n] += 0.1", "Add up waits"),
        ("gillespie-histogram", "spent[n] += wait", "spent[new_n] += wait", "before the reaction"),
        ("gillespie-histogram", "spent / spent.sum()", "spent", "Divide them"),
        ("gillespie-timing", "n < target", "n <= target", "stop as soon as"),
    ],
)
def test_slips_in_the_problem_are_named(stage, right, slip, reply):
    assert_slip_is_named("00", stage, right, slip, reply)


def test_unbound_cells_that_keep_their_protein_bind_sooner():
    slow = solved("00", "feedback")
    fast = ar.steady_state(after("00", "feedback", 2).model)
    at_hand = [dist.joint[0] @ dist.n / dist.p_unbound for dist in (slow, fast)]
    assert 15 < at_hand[0] < at_hand[1] and fast.p_bound > slow.p_bound + 0.1
