"""What the prose of lesson 5 claims, checked on its own explorers."""

import numpy as np
from pytest import approx

import autoreg_lite as ar
from tests.lessons.running import at, curve, modes, numbers, run, solved


def test_one_attractor_whatever_the_rates():
    rng = np.random.default_rng(1)
    for rates in 10 ** rng.uniform(-2, 2, (300, 4)) * (rng.random((300, 4)) > [0.2, 0.2, 0, 0]):
        model = ar.ModifiedKumar(
            **dict(zip(["rho_u", "rho_b", "sigma_u", "sigma_b"], rates, strict=True)), p=0.5
        )
        assert sum(point.eigenvalues[0].real < 0 for point in ar.fixed_points(model)) == 1
    weak = at("05", "rate_equations", "Fig. 10(c)", sigma_b=0.1).model
    assert [(point.protein, point.stable) for point in ar.fixed_points(weak)] == [(0, True)]


def test_kappa_along_figure_5():
    kappas = [
        numbers(at("05", "measure_kappa", f"Fig. 5(a) {x}")) for x in ("left", "middle", "right")
    ]
    assert kappas == [[0.10], [0.74], [0.0]]


def test_only_one_map_reaches_fast_switching():
    lesson = run("05")
    for name, gene in lesson["GENES"].items():
        kappa = ar.scan(gene, "kappa", sigma_u=lesson["sigma_u"], sigma_b=lesson["sigma_b"][::2])
        fastest = lesson["sigma_u"][kappa.any(axis=1)].max()
        assert fastest == 1e4 if gene == ar.PRESETS["fig6a_middle"] else 0.5 < fastest < 2, name


def test_the_ridge():
    ridge = ar.PRESETS["fig6a_middle"]
    assert 200 < ridge.sigma_u * ar.steady_state(ridge).p_bound < 1000
    assert ar.scan(ridge, "kappa", sigma_b=[15, 40]).max() < 0.01
    assert len(modes(ar.steady_state(ar.as_full(ridge, lam=100)))) == 2
    assert len(modes(solved("05", "noise_induced", rho_u=2))) == 1
    above = np.flatnonzero(curve(at("05", "noise_induced"), "$B c_n / d - n$") > 1 + ridge.B)
    found = ar.bistability(ar.steady_state(ridge))
    assert (above[0], above[-1] + 1) == approx((found.valley, found.modes[1]), abs=1)


def test_under_fast_switching_a_second_peak_is_at_zero_and_needs_positive_feedback():
    rng, bimodal = np.random.default_rng(2), 0
    for rho_u, rho_b, sigma_b in 10 ** rng.uniform(-2, 2, (1500, 3)):
        model = ar.ModifiedKumar(
            rho_u=rho_u, rho_b=rho_b, sigma_u=1, sigma_b=sigma_b, p=rng.uniform(0.05, 0.9)
        )
        found = modes(ar.fast_switching(model))
        assert len(found) == 1 or (len(found) == 2 and found[0] == 0 and rho_b > rho_u)
        bimodal += len(found) == 2
    assert bimodal > 50


def memory(preset):
    explorer = at("05", "memory", preset)
    return [
        *numbers(explorer),
        *(round(bar.get_height()) for bar in explorer.canvas.axes[1].patches),
    ]


def test_kappa_is_not_memory():
    assert memory("slow switching") == [0.74, 12, 26]
    assert memory("ten times slower") == [0.52, 87, 113]
    kappa, up, down = memory("fast, barely leaky")
    assert kappa == 0.01 and min(up, down) > 100
    assert round(solved("05", "memory", "fast, barely leaky").pmf[5:].sum(), 2) == 0.37
