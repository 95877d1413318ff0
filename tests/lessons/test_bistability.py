"""What the prose of lesson 5 claims, checked on its own explorers."""

import numpy as np
from pytest import approx

import autoreg_lite as ar
from tests.lessons.running import after, at, curve, modes, numbers, run, solution, verdict_of

RIDGE, SLOW = ar.PRESETS["fig6a_middle"], ar.PRESETS["fig5a_middle"]


def peaks(gene):
    return modes(ar.steady_state(gene))


def test_the_first_dish_is_typical_and_needs_its_feedback():
    dish = after("05", "two_kinds", 1).runs[""]
    assert dish.steady.pmf[:4].sum() == approx(0.25, abs=0.01)
    assert np.mean(dish.protein <= 3) == approx(0.25, abs=0.05)
    plain = after("05", "two_kinds", 2).runs[""].steady
    assert plain.mean == approx(dish.steady.mean, abs=0.05) and round(plain.mean) == 22
    assert len(modes(plain)) == 1 and plain.pmf[:4].sum() < 0.001


def test_one_attractor_whatever_the_rates():
    rng = np.random.default_rng(1)
    for rates in 10 ** rng.uniform(-2, 2, (300, 4)) * (rng.random((300, 4)) > [0.2, 0.2, 0, 0]):
        model = ar.ModifiedKumar(
            **dict(zip(["rho_u", "rho_b", "sigma_u", "sigma_b"], rates, strict=True)), p=0.5
        )
        assert sum(point.eigenvalues[0].real < 0 for point in ar.fixed_points(model)) == 1
    genes = [after("05", "rate_equations", step).model for step in (1, 2, 3)]
    assert genes[:2] == [ar.PRESETS["fig10a"], ar.PRESETS["fig10c"]]
    points = [[(x.protein, x.stable) for x in ar.fixed_points(gene)] for gene in genes[1:]]
    assert points == [[(0, False), (approx(5), True)], [(0, True)]]
    t, start = np.linspace(0, 10, 100), ar.State(protein=1)
    assert ar.rate_equation(genes[1], t, start=start).protein.min() < 0.8
    # It dips although, once binding has settled, production beats decay there.
    assert genes[1].B * ar.effective_rates(genes[1], np.array([1.0])).transcription[0] > genes[1].d


def test_kappa_compares_heights():
    binding = np.geomspace(0.002, 0.03, 40)
    best = ar.steady_state(
        SLOW.replace(sigma_b=binding[ar.scan(SLOW, "kappa", sigma_b=binding).argmax()])
    )
    assert best.pmf[: ar.bistability(best).valley + 1].sum() == approx(1 / 3, abs=0.05)
    assert numbers(at("05", "measure_kappa"))[0] == 0.74
    equal = after("05", "measure_kappa", 1)
    assert numbers(equal)[0] < 0.5 and numbers(equal)[1] == approx(50, abs=3)
    dist = ar.steady_state(equal.model)
    assert np.divide(*dist.pmf[list(modes(dist))]) > 2
    dist = ar.steady_state(after("05", "measure_kappa", 2).model)
    assert dist.pmf[ar.bistability(dist).valley] > 0.7 * dist.pmf[list(modes(dist))].min()
    slow = ar.steady_state(SLOW)
    here, before = ar.bistability(dist).valley, ar.bistability(slow).valley
    assert dist.pmf[here] > 1.5 * slow.pmf[before]
    assert dist.pmf[: here + 1].sum() < 0.6 * slow.pmf[: before + 1].sum()
    # The unbound gene has more proteins left, and so is bound more often at the same L.
    left = [np.average(np.arange(len(x.pmf)), weights=x.joint[0]) for x in (slow, dist)]
    assert left[1] > 1.3 * left[0] and dist.p_bound > slow.p_bound
    assert best.p_bound == approx(2 / 3, abs=0.03)  # two thirds is said of level peaks
    dist = ar.steady_state(after("05", "measure_kappa", 3).model)
    assert len(modes(dist)) == 2 and dist.p_bound == approx(1 / 3, abs=0.01)
    assert len(peaks(ar.as_extended(SLOW, 1, 1))) == 1


def test_the_printed_kappa_exceeds_one():
    dist = ar.steady_state(ar.PRESETS["fig5a_left"])
    found = ar.bistability(dist)
    low, high, valley = dist.pmf[[*found.modes, found.valley]]
    assert (round((low - valley) / high, 2), round(found.kappa, 2)) == (6.79, 0.1)


def test_only_one_map_reaches_fast_switching():
    speeds, fastest = np.geomspace(1e-3, 1e4, 43), []
    for ax in run("05")["four_maps"].canvas.axes[:4]:
        kappa = np.asarray(ax.collections[0].get_array())
        fastest.append(speeds[kappa.any(axis=0)].max())
    assert fastest.pop(2) == 1e4 and all(0.5 < speed < 2 for speed in fastest)


def test_the_ridge_and_its_typical_cell():
    def look(explorer):
        dark = ar.steady_state(explorer.model).pmf[:4].sum()
        cell = np.mean(curve(explorer, "_cell", 3) <= 3)
        assert abs(cell - dark) < 0.005 + 0.2 * dark
        return numbers(explorer, 2)

    assert look(at("05", "visit_the_map")) == [0.69, 5]
    assert look(after("05", "visit_the_map", 1)) == [0.05, 18]
    assert look(after("05", "visit_the_map", 2))[1] == 1
    slower = after("05", "visit_the_map", 3)
    assert look(slower) == [0, 45] and peaks(slower.model) == (0,)
    assert round(ar.fixed_points(slower.model)[0].protein) == 33
    assert ar.first_passage_time(slower.model, 28, 3) < ar.first_passage_time(RIDGE, 28, 3) / 3
    assert 200 < RIDGE.sigma_u * ar.steady_state(RIDGE).p_bound < 1000


def test_the_surplus_and_the_bar():
    start = after("05", "noise_induced", 1)
    above = np.flatnonzero(curve(start, "surplus") > 1 + RIDGE.B)
    assert (above[0], above[-1] + 1) == (3, 28)
    assert numbers(start) == [33] and numbers(start, 1) == [0, 28, 3]
    large = after("05", "noise_induced", 2)
    assert curve(large, "surplus")[0] == approx(3) and len(peaks(large.model)) == 1
    assert numbers(large) == [133]
    assert peaks(ar.as_full(RIDGE, lam=100)) == (0, 28)
    assert [len(peaks(RIDGE.replace(rho_u=leak))) for leak in (1.6, 1.7)] == [2, 1]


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


def test_kappa_is_not_memory():
    def look(explorer):
        times = (round(bar.get_height()) for bar in explorer.canvas.axes[1].patches)
        return [*numbers(explorer), *times]

    assert look(at("05", "memory")) == [0.74, 34, 12, 26]
    assert look(after("05", "memory", 1)) == [0.52, 44, 87, 113]
    assert look(after("05", "memory", 2)) == [0.69, 5, 14, 158]
    assert look(after("05", "memory", 3)) == [0.01, 63, 231, 105]


def test_the_region_by_hand_and_its_misfits():
    hand = {"np": np, "check": lambda *_: None}
    for stage in "crossings", "edge":
        exec(solution("05", f"region-{stage}"), hand)
    assert np.round(hand["crossings"](RIDGE), 1).tolist() == [2.8, 27.1]
    assert round(hand["largest_L"](RIDGE), 1) == 53.2
    assert [len(peaks(RIDGE.replace(sigma_b=1000 / L))) for L in (51, 54)] == [2, 1]
    assert 0 < ar.bistability(ar.steady_state(RIDGE.replace(sigma_b=1000 / 20))).kappa < 1e-4

    leaky = RIDGE.replace(rho_u=2, sigma_u=10, sigma_b=10 / 40)
    assert peaks(leaky)[0] == 2 and len(peaks(leaky)) == 2

    def edge(sigma_u, fewer=1):
        """With fewer and larger bursts, the same speed leaves fewer of them to a spell."""
        B, Ls = RIDGE.B * fewer, np.arange(10, 60)
        gene = RIDGE.replace(rho_u=0.5 / fewer, rho_b=50 / fewer, p=B / (1 + B), sigma_u=sigma_u)
        return Ls[ar.scan(gene, "kappa", sigma_b=sigma_u / Ls) > 0].max() / hand["largest_L"](gene)

    assert edge(10) < 0.8 and edge(1000) > 0.95 and edge(10, fewer=10) > edge(10)


def test_the_edge_formula_alone_is_fooled_by_a_weak_gene():
    code = solution("05", "region-verdict").replace(
        "rB < 1 + model.B < sB", "rB < min(1 + model.B, sB)"
    )
    assert "never reaches" in verdict_of("05", "region-verdict", code).message


def test_a_cell_is_dark_for_two_thirds_of_the_way_up():
    chain = ar.generator(RIDGE, 28)
    waiting = chain.protein < 28
    stays = np.linalg.inv(-chain.matrix.toarray()[np.ix_(waiting, waiting)])[0]
    up, down = (ar.first_passage_time(RIDGE, *trip) for trip in ((0, 28), (28, 0)))
    dark = stays[chain.protein[waiting] <= 3].sum()
    assert dark / up == approx(2 / 3, abs=0.03)
    assert [round(100 * x / (up + down)) for x in (up, dark)] == [8, 5]


def test_an_unbound_repressor_has_three_times_the_protein_at_hand():
    def at_hand(gene):
        dist = ar.steady_state(gene)
        return dist.joint[0] @ dist.n / dist.p_unbound

    assert [round(at_hand(x)) for x in (ar.PRESETS["fig5c_middle"], SLOW)] == [72, 22]


def test_a_slower_promoter_has_its_ridge_at_tighter_binding():
    Ls = np.arange(20, 61)
    assert Ls[ar.scan(RIDGE.replace(sigma_u=10), "kappa", sigma_b=10 / Ls).argmax()] == 26
