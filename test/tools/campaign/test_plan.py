"""Sweeps, dispersions and statistics."""

import numpy as np
import pytest
from scipy import stats

from gnc_nodes.scenario.errors import InputError
from gnc_nodes.scenario.loading import load
from gnc_nodes.tools.campaign.flight import Task
from gnc_nodes.tools.campaign.plan import cases
from gnc_nodes.tools.campaign.statistics import case_statistics, least_rate, paired_difference

APPROACH = load("approach").resolved()


@pytest.mark.parametrize(
    ("text", "law"),
    [
        ("vehicles.*.mass=normal(5 %)", stats.norm(400, 20)),
        ("target.orbit.a = normal(2 km)", stats.norm(7167.5e3, 2e3)),
        ("vehicles.chaser.start.roe[1]=uniform(10%)", stats.uniform(-3300, 600)),
        ("vehicles.chaser.truth.mass=normal(0.39 t, 4 kg)", stats.norm(390, 4)),
        ("vehicles.*.truth.mass=normal(2 %)", stats.norm(400, 8)),
        ("vehicles.*.truth.thrust_scale[5]=uniform(3 %)", stats.uniform(0.97, 0.06)),
        ("target.orbit.raan=uniform(0, 360 deg)", stats.uniform(0, 2 * np.pi)),
        ("world.atmosphere.density=lognormal(0.5)", stats.lognorm(0.5, scale=1.17e-14)),
        ("vehicles.*.mission[0].gate.hold=uniform(0, 2 orbits)", stats.uniform(0, 12078)),
    ],
)
def test_draws_follow_the_distribution_in_the_keys_own_unit(text, law):
    ((dispersion,),) = (case.dispersions for case in cases(APPROACH, [], [text]))
    rng = np.random.default_rng(0)
    assert stats.kstest([dispersion.draw(rng) for _ in range(3000)], law.cdf).pvalue > 0.01


def test_a_list_is_dispersed_item_by_item_and_a_key_keeps_its_luck():
    mass, roe = "vehicles.*.mass=normal(5 %)", "vehicles.*.start.roe=normal(10 m)"
    (alone,), swept = cases(APPROACH, [], [mass]), cases(APPROACH, ["target.mass=1,2"], [roe, mass])
    flown = [case.draw(3).keys["vehicles"]["chaser"] for case in (alone, *swept)]
    assert flown[0]["mass"] == flown[1]["mass"] == flown[2]["mass"] != 400
    assert len(set(np.subtract(flown[1]["start"]["roe"], flown[0]["start"]["roe"]))) == 6
    assert alone.draw(4).values != alone.draw(3).values


@pytest.mark.parametrize("law", ["uniform(10 days)", "uniform(2024-02-08, 2024-02-28)"])
def test_the_epoch_is_dispersed_as_a_date(law):
    (case,) = cases(APPROACH, [], [f"world.epoch={law}"])
    days = sorted(case.draw(seed).keys["world"]["epoch"][:10] for seed in range(20))
    assert "2024-02-08" <= days[0] < "2024-02-13" < "2024-02-23" < days[-1] < "2024-02-28"


def test_the_truth_follows_a_dispersed_value_unless_it_is_named_too():
    (case,) = cases(APPROACH, [], ["vehicles.*.mass=normal(5 %)"])
    assert case.draw(0).keys["vehicles"]["chaser"]["truth"]["mass"] is None


def test_a_scenario_flown_to_scale_can_be_dispersed():
    text = "vehicles.*.mission[0].orbit.scenario.target.orbit.a=normal(1 km)"
    (case,) = cases(load("approach_on_table").resolved(), [], [text])
    assert case.dispersions[0].arguments == (7167.5e3, 1e3)


def test_sweeps_combine_and_a_single_value_just_sets_its_key():
    sweeps = ["target.keep_out=5 m, 2e1", "vehicles.*.mass=300,0.5 t", "world.atmosphere=none"]
    found = cases(APPROACH, sweeps, [])
    assert found[1].label == "keep_out = 5 m, mass = 0.5 t"
    values = [(c.keys["target"]["keep_out"], c.keys["vehicles"]["chaser"]["mass"]) for c in found]
    assert values == [(5, 300), (5, 500), (20, 300), (20, 500)]
    assert {case.keys["world"]["atmosphere"] for case in found} == {None}


def test_a_draw_that_is_no_scenario_is_drawn_again_and_counted():
    (case,) = cases(APPROACH, [], ["target.mass=uniform(-1, 1)"])
    draws = [case.draw(seed) for seed in range(12)]
    assert all(draw.keys["target"]["mass"] > 0 for draw in draws)
    assert sum(draw.refused for draw in draws) > 0


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("vehicles.chaser.mas=normal(1)", "did you mean 'mass'"),
        ("vehicles.chaser.mass=normal(1 m)", "wrong dimension"),
        ("vehicles.chaser.mass=gauss(1)", "expected normal"),
        ("vehicles.chaser.mass=normal(1, 2, 3)", "expected normal"),
        ("vehicles.chaser.mass=normal(-1)", "negative"),
        ("vehicles.chaser.mass=uniform(5, 4)", "LOW exceeds HIGH"),
        ("vehicles.chaser.mass=choice([)", "cannot read"),
        ("vehicles.chaser.mass", "expected KEY="),
        ("vehicles.chaser.thrusters.max_on=normal(1)", "no value to disperse about"),
        ("vehicles.chaser.start.roe[6]=normal(1)", "has no '6'"),
        ("world.epoch=normal(1 %)", "must be a time"),
        ("world.gravity=normal(1)", "not a real number"),
        ("target.mass=uniform(-2, -1)", "none of 100 draws"),
        ("target.orbit.a=normal(1)", "dispersed twice"),
    ],
)
def test_a_mistake_is_named(text, complaint):
    with pytest.raises(InputError, match=complaint):
        cases(APPROACH, [], ["target.orbit.a=normal(1)", text])[0].draw(0)


@pytest.mark.parametrize(("successes", "runs"), [(299, 299), (990, 1000), (1, 3), (0, 5)])
def test_the_bound_is_scipys_exact_one(successes, runs):
    interval = stats.binomtest(successes, runs, alternative="greater").proportion_ci(0.95)
    assert least_rate(successes, runs) == pytest.approx(interval.low, abs=1e-9)


def results(values, failing=()):
    return [
        Task(0, None, seed).failed("")
        | {"success": seed not in failing, "figures": {"delta_v": value, "edge_gap": value}}
        for seed, value in enumerate(values)
    ]


def test_percentiles_include_failures_and_the_worst_is_at_the_bad_end():
    found = case_statistics(results([3.0, 9.0, 1.0, 2.0, 4.0], failing=[1]))
    delta_v, gap = found["figures"].values()
    assert (delta_v["p50"], delta_v["max"], delta_v["worst_seed"], gap["worst_seed"]) == (
        3,
        9,
        1,
        2,
    )
    assert found["success_rate"] == 0.8


def test_methods_are_compared_on_the_seeds_where_both_succeeded():
    first, second = [1.0, 2.0, 3.0, 4.0], [1.5, 2.1, 3.9, 50.0]
    found = paired_difference(results(second, failing=[3]), results(first), "delta_v")
    low, high = stats.ttest_rel(second[:3], first[:3]).confidence_interval()
    assert (found["mean"], found["half_width"]) == pytest.approx((0.5, (high - low) / 2))
