"""What the prose of lesson 8 claims, checked on its own explorers."""

import itertools

import numpy as np
import pytest
from pytest import approx

import autoreg_lite as ar
from autoreg_lite.teaching import mystery_gene
from autoreg_lite.teaching.answers import mystery
from tests.lessons.running import after, at, numbers, run, solution, verdict_of


def test_repeats_wander():
    gene = ar.steady_state(ar.NegativeBinomial(rho=0.16, B=7.8))
    sizes = [ar.fit(gene.draw(120, seed), ar.NegativeBinomial).model.B for seed in range(1, 13)]
    assert (min(sizes), max(sizes)) == approx((4.5, 10.5), abs=0.15)


def test_the_rivals():
    gaps = [np.diff(numbers(after("08", "rivals", step)))[0] for step in (1, 2)]
    assert (
        abs(np.diff(numbers(at("08", "rivals")))[0]) < 2 and gaps[0] > 100 and round(gaps[1]) == 5
    )


def test_intervals_narrow_with_more_cells():
    (_, low, high), (_, near, far) = (
        numbers(at("08", "profile")),
        numbers(after("08", "profile", 1)),
    )
    assert low < 25 < high and (round(high - low), round(far - near)) == (2, 1)
    low, high, _ = run("08")["result"].interval("rho_b")
    assert low < 3 and high > 25


def test_a_winner_that_is_bad():
    poor = at("08", "goodness")
    assert numbers(poor)[0] > 50 and numbers(poor, 1) == [0.025]
    assert numbers(after("08", "goodness", 1), 1)[0] > 0.3


def test_missed_molecules():
    assert numbers(at("08", "missed")) == approx([4, 1], abs=0.15)
    assert numbers(after("08", "missed", 1)) == approx([4, 4], abs=0.15)


def test_only_the_right_model_and_count_is_unbiased():
    axes = after("08", "bias", 1).canvas.axes
    leaks, actives = ([line.get_xdata() for line in ax.lines[:3]] for ax in axes)
    assert leaks[0][0] < 0.5 < leaks[0][2] and actives[0][0] < 4 < actives[0][2]
    assert actives[1][0] > 4.5 and leaks[2][0] > 0.9


def test_the_mutant_rules_out_one_story():
    lesson = run("08")
    fits = [lesson["_story"](x) for x in ("negative feedback", "positive feedback", "telegraph")]
    assert np.ptp([x.log_likelihood for x in fits]) < 1
    means = [ar.steady_state(x.model.replace(sigma_b=0)).mean for x in fits]
    assert means[0] > 20 and means[1:] == approx([lesson["_MUTANT"].mean()] * 2, rel=0.2)
    assert abs(lesson["joint"][0].aic - lesson["joint"][1].aic) < 2


def test_the_mystery_needs_its_experiment_and_yields_to_it():
    for pair in itertools.pairwise(map(ar.steady_state, mystery._GENES)):
        assert ar.hellinger(*(dist.detected(0.5) for dist in pair)) < 0.05
    lab, scope = mystery_gene(), {"ar": ar, "check": lambda *_: None}
    wild, weak = lab.count("wild type", 500), lab.count("weak translation", 500)
    exec(solution("08", "mystery-evidence"), scope)
    assert scope["evidence"](wild, weak) > 30 and 4 * weak.mean() > 1.25 * wild.mean()
    assert lab.count("no site", 200).mean() > 14
    with pytest.raises(ValueError, match="have 0 left"):
        lab.count("no site", 1)


@pytest.mark.parametrize(
    ("right", "slip", "reply"),
    [
        ("abs(z) < 3", "abs(z) < 0", "gene that has none"),
        ("z > 0", "z < 0", "You said"),
        ("600),", "700),", "500 left"),
    ],
)
def test_slips_in_the_protocol_are_named(right, slip, reply):
    code = solution("08", "mystery-protocol").replace(right, slip)
    verdict = verdict_of("08", "mystery-protocol", code)
    assert verdict.status == "wrong" and reply in verdict.message


def test_more_and_smaller_bursts_make_the_same_upper_peak():
    counts, best = run("08")["_COUNTS"], run("08")["result"]
    fits = [ar.fit(counts, ar.ModifiedKumar, fixed={"rho_b": x}, starts=2) for x in (30, 60)]
    assert all(best.log_likelihood - each.log_likelihood < 1.92 for each in fits)
    assert fits[1].model.B < 0.7 * fits[0].model.B
