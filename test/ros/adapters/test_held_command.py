import math

import pytest

from gnc_nodes.ros.adapters.held_command import HeldCommand


def held(on_time, period=0.1):
    command = HeldCommand(3, period)
    command.receive(50.0, on_time)
    return command


def test_the_duty_is_the_share_of_a_period():
    assert held([0.025, 0.13, 0.0]).duty(50.0) == pytest.approx([0.25, 1, 0])


def test_a_late_command_leaves_no_gap_but_a_missing_one_is_not_repeated():
    command = held([0.025, 0.13, 9.0])
    assert command.duty(50.14) == pytest.approx([0.25, 1, 1])
    assert command.duty(50.16) == pytest.approx([0, 0.3, 1])


@pytest.mark.parametrize("now", [50.31, 1.0])
def test_silence_or_a_reset_clock_closes_even_a_long_pulse(now):
    command = held([9.0, 9.0, 9.0])
    assert command.trouble(now) == "no commands"
    assert not command.duty(now).any()


def test_a_slow_controller_gets_three_of_its_periods():
    command = held([1.0, 0, 0], period=10.0)
    assert not command.trouble(79.0)
    assert command.trouble(81.0)


@pytest.mark.parametrize(
    ("on_time", "why"),
    [
        ([0.1, 0.1], "2 on-times for 3"),
        ([0.1, math.nan, 0], "not finite"),
        ([0.1, math.inf, 0], "not finite"),
        ([0.1, -0.1, 0], "negative"),
    ],
)
def test_a_malformed_command_closes_every_valve(on_time, why):
    command = held([0.1, 0.1, 0.1])
    command.receive(50.1, on_time)
    assert why in command.trouble(50.1)
    assert not command.on_time.any()


def fired(commands):
    """Whether each (time, sequence number) was obeyed, and whether a rival was ever proved."""
    command, obeyed, proved = HeldCommand(1, 0.1), [], False
    for now, number in commands:
        command.receive(now, [0.05], number)
        obeyed.append(bool(command.duty(now).any()))
        proved |= command.rivalry.proved(now)
    return obeyed, proved


def beat(start, first, count):
    return [(start + k / 10, first + k) for k in range(count)]


@pytest.mark.parametrize("number", [1, 5000])
def test_a_single_command_from_a_rival_is_refused_and_stops_the_valves_for_a_second(number):
    obeyed, proved = fired(sorted([*beat(0, 100, 30), (0.95, number)]))
    assert proved
    assert obeyed[:22] == 10 * [True] + 12 * [False]
    assert all(obeyed[23:])


@pytest.mark.parametrize("lead", [-3, 0, 3])
def test_two_controllers_that_started_together_are_told_apart(lead):
    obeyed, proved = fired(sorted(beat(0, 100, 30) + beat(0.001, 100 + lead, 30)))
    assert proved
    assert not any(obeyed[2:])


@pytest.mark.parametrize("number", [1, 160, None], ids=["restart", "partition", "unnumbered"])
def test_a_commander_that_comes_back_is_no_rival(number):
    later = beat(6, number, 5) if number else [(6.0, None), (6.1, None)]
    obeyed, proved = fired(beat(0, 100, 10) + later)
    assert all(obeyed)
    assert not proved
