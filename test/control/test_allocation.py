import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy.optimize import linprog

from gnc_nodes.control.allocation import Allocator


def layout(position, direction):
    return np.vstack([np.transpose(direction), np.cross(position, direction).T]).astype(float)


def opposed_pairs():
    """Basilisk's example vehicle: twelve thrusters, 17 cm off the centre of mass."""
    axes = np.eye(3)
    mounts = [
        (side * 0.17 * axes[k - 1], sign * axes[k])
        for k in range(3)
        for side in (1, -1)
        for sign in (1, -1)
    ]
    return layout(*map(np.array, zip(*mounts, strict=True)))


def scattered(count, rows, seed):
    random = np.random.default_rng(seed)
    return layout(random.normal(size=(count, 3)), random.normal(size=(count, 3)))[:rows]


ATMOS = np.array(
    [[1, -1, 1, -1, 0, 0, 0, 0], [0, 0, 0, 0, -1, 1, -1, 1], [-1, 1, 1, -1, -1, 1, 1, -1]]
) * np.array([[1.4], [1.4], [0.168]])
LAYOUTS = {
    "6 on the axes": np.kron(np.eye(3), [20.0, -20.0]),
    "6 scattered": scattered(6, 3, 1),
    "8 planar": ATMOS,
    "8 scattered": scattered(8, 6, 2),
    "12 in pairs": opposed_pairs(),
    "12 scattered": scattered(12, 6, 3),
}


def programme(effect, cost, impulse, upper):
    """The largest share, and the least fuel for it, by HiGHS."""
    bounds, matrix = [(0, u) for u in upper], np.c_[effect, -impulse]
    zero = np.zeros(len(effect))
    share = linprog(np.r_[0 * cost, -1], A_eq=matrix, b_eq=zero, bounds=[*bounds, (0, 1)]).x[-1]
    return share, linprog(cost, A_eq=effect, b_eq=share * (1 - 1e-9) * impulse, bounds=bounds).fun


@pytest.mark.parametrize("name", LAYOUTS)
def test_matches_a_linear_programme(name):
    effect, random, shares = LAYOUTS[name], np.random.default_rng(0), []
    count = effect.shape[1]
    for case in range(20):
        cost = random.uniform(0.5, 2, count) if case % 2 else np.ones(count)
        upper = random.uniform(0.5, 1, count) * (random.random(count) > 0.05)
        impulse = effect @ random.random(count) * 10 ** random.uniform(-2, 1.5)
        if case % 5 == 0:  # zeros make the programme degenerate
            impulse *= random.random(len(impulse)) > 0.5
        on_time, share = Allocator(effect, cost).allocate(impulse, upper)
        best_share, least_fuel = programme(effect, cost, impulse, upper)
        assert share == pytest.approx(best_share, abs=1e-7)
        assert cost @ on_time == pytest.approx(least_fuel, abs=1e-5)
        assert effect @ on_time == pytest.approx(share * impulse, abs=1e-8)
        assert (on_time >= 0).all() and (on_time <= upper).all()
        shares.append(share)
    assert 1 in shares and any(0 < share < 1 for share in shares)


@st.composite
def requests(draw):
    """Small whole numbers, which make twin, idle and opposed thrusters, and so ties, common."""
    rows, count = draw(st.integers(1, 6)), draw(st.integers(1, 12))

    def whole(shape, low, high):
        return (
            draw(arrays(np.int8, shape, elements=st.integers(low, high), fill=st.nothing())) * 1.0
        )

    effect, mix = whole((rows, count), -2, 2), whole(count, 0, 3)
    impulse = effect @ mix if draw(st.booleans()) else whole(rows, -3, 3)
    return effect, whole(count, 1, 3), impulse, whole(count, 0, 3)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(requests())
def test_any_layout_gets_the_largest_share_for_the_least_fuel(case):
    effect, cost, impulse, upper = case
    on_time, share = Allocator(effect, cost).allocate(impulse, upper)
    assert (share, cost @ on_time) == pytest.approx(programme(*case), abs=1e-5)
    assert effect @ on_time == pytest.approx(share * impulse, abs=1e-8)
    assert (on_time >= 0).all() and (on_time <= upper).all()


def test_the_nearest_direction_stands_in_for_one_out_of_reach():
    allocator = Allocator(LAYOUTS["6 on the axes"], np.ones(6))
    upper, impulse = np.array([0.0, 1, 1, 1, 1, 1]), np.array([3.0, -4, 0])
    assert allocator.allocate(impulse, upper)[1] == 0
    assert allocator.nearest(impulse, upper) == pytest.approx([0, -4, 0])
