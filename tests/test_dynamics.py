import numpy as np
import pytest
from scipy import stats
from scipy.linalg import expm

import autoreg_lite as ar
from tests.support import SMALL, all_four, generator_by_hand, kind


def propagator(Q, t):
    """exp(Qt) by squaring. Renormalising keeps it accurate when Q is stiff, unlike plain expm."""
    Q = Q - np.diag(Q.sum(axis=1))
    squarings = max(int(np.log2(abs(Q).max() * t)) + 1, 0)
    P = expm(Q * t / 2**squarings)
    for _ in range(squarings):
        P = P @ P
        P /= P.sum(axis=1, keepdims=True)
    return P


@pytest.mark.parametrize(
    ("model", "n_max", "mrna_max"),
    [
        *((model, 32, 14 * isinstance(model, ar.FullModel)) for model in all_four(SMALL)),
        (ar.PRESETS["fig5a_middle"], 220, 0),
        (ar.PRESETS["fig8c"], 70, 0),
        (ar.PRESETS["fig8c"].replace(sigma_u=1e8, sigma_b=1e8), 70, 0),
    ],
    ids=kind,
)
def test_against_a_dense_matrix_exponential(model, n_max, mrna_max):
    step = propagator(generator_by_hand(model, n_max, mrna_max), 0.5)
    expected = np.eye(len(step))[0]
    for found in ar.time_course(model, 0.5 * np.arange(25), n_max=n_max):
        joint = expected.reshape(2, -1, n_max + 1).sum(axis=1)
        np.testing.assert_allclose(found.joint, joint, atol=1e-8, rtol=0)
        expected = expected @ step


def test_induction_and_washout_of_a_plain_gene_are_poisson():
    off = ar.Grima(rho_u=0, rho_b=0, sigma_u=1, sigma_b=0)
    changes = {3: off, 1: off.replace(rho_u=20), 99: off.replace(rho_u=1e9)}
    peak = 20 * (1 - np.exp(-2))
    means = [peak / np.e, 0, 20 * (1 - 1 / np.e), peak]
    times = [4, 1, 2, 3]
    for found, mean in zip(ar.time_course(off, times, changes=changes), means, strict=True):
        np.testing.assert_allclose(found.pmf, stats.poisson.pmf(found.n, mean), atol=1e-8)
    assert ar.rate_equation(off, times, changes=changes).protein == pytest.approx(means)


@pytest.mark.parametrize("model", all_four(SMALL), ids=kind)
def test_the_steady_state_attracts_and_stays(model):
    steady = ar.steady_state(model)
    assert ar.total_variation(ar.time_course(model, [1e6])[0], steady) < 1e-8
    assert ar.total_variation(ar.time_course(model, [0.3], start=steady)[0], steady) < 1e-8


def test_lost_probability_is_reported():
    [found] = ar.time_course(SMALL, [3], n_max=5)
    kept = expm(3 * generator_by_hand(SMALL, 5))[0].sum()
    assert kept < 0.9
    assert (found.tail_mass, found.pmf.sum()) == pytest.approx((1 - kept, kept), abs=1e-8)
    assert ar.time_course(SMALL, [3])[0].tail_mass < 1e-10


@pytest.mark.parametrize(
    ("start", "message"),
    [
        ([0.5, 0.5], "shape"),
        ([[0.5], [0.4]], "add up to 0.9"),
        ([[1.5], [-0.5]], "smallest entry of start = -0.5"),
        ([[np.nan], [1]], "nan"),
        (np.full((2, 2, 1), 0.25), "shape"),
        ("empty", "must be a State"),
        (ar.steady_state(SMALL, n_max=1), "raise n_max"),
    ],
)
def test_malformed_start_is_refused(start, message):
    with pytest.raises((ValueError, TypeError), match=message):
        ar.time_course(SMALL, [1], start=start)


def test_changes_keep_the_kind_of_model():
    with pytest.raises(TypeError, match="must be a ModifiedKumar"):
        ar.time_course(SMALL, [1], changes={0.5: ar.as_kumar(SMALL)})
