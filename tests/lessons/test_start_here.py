"""What the prose of lesson 0 claims, checked on its own explorers."""

import numpy as np

import autoreg_lite as ar
from tests.lessons.running import at, curve, modes, numbers, run, solved


def test_ten_proteins_dip_to_half_and_a_thousand_do_not():
    def lowest(average, seed):
        cell = ar.trajectory(ar.Grima(rho_u=average, rho_b=0, sigma_u=1, sigma_b=0), 15, seed=seed)
        return cell.protein[cell.t > 3].min()

    assert np.mean([lowest(10, seed) <= 5 for seed in range(1, 21)]) > 0.7
    assert lowest(1000, 1) > 800


def test_bursts():
    assert numbers(at("00", "bursts", B=0.1), 1) == [10, 11]
    assert numbers(at("00", "bursts", B=4), 1) == [10, 50]
    assert curve(at("00", "bursts", B=20), "bursts", 1).argmax() == 0


def test_feedback():
    steady = solved("00", "feedback")
    assert round(steady.mean) == 53 and len(modes(steady)) == 2
    assert steady.pmf[53] < 0.6 * steady.pmf.max()
    assert len(modes(solved("00", "feedback", sigma_b=0))) == 1
    assert len(modes(solved("00", "feedback", sigma_u=10, sigma_b=0.8))) == 1
    assert modes(solved("00", "feedback", "Fig. 6(a) middle")) == (0, 28)


def test_the_snapshot_time_is_late_enough():
    model = run("00")["model"]
    assert ar.total_variation(ar.time_course(model, [40])[0], ar.steady_state(model)) < 0.002


def test_four_models():
    model = at("00", "compare_models").model
    full, modified, kumar, grima = (
        ar.steady_state(f)
        for f in (ar.as_full(model, lam=30), model, ar.as_kumar(model), ar.as_grima(model))
    )
    assert ar.total_variation(full, modified) < 0.005
    assert grima.var < 0.6 * full.var
    assert kumar.pmf[0] > 10 * full.pmf[0]
    leaky = at("00", "compare_models", rho_u=5).model
    assert ar.total_variation(ar.steady_state(leaky), ar.steady_state(ar.as_kumar(leaky))) < 0.005
