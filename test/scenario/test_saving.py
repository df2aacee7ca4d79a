"""Whatever a file holds and however it was saved, the readers give back what was written."""

from datetime import datetime, timedelta, timezone

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from input_samples import OEM, TLE

from gnc_nodes.scenario.dates import to_utc
from gnc_nodes.scenario.ephemeris.oem import read_oem
from gnc_nodes.scenario.ephemeris.tle import read_tle
from gnc_nodes.scenario.errors import InputError
from gnc_nodes.tools.formats.pose_csv import read_pose_csv

seeded = settings(max_examples=40, derandomize=True, deadline=None)
SAVING = st.tuples(
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]), st.sampled_from(["\n", "\r\n"])
)
DATES = st.datetimes(datetime(1975, 1, 1), datetime(2060, 1, 1), timezones=st.just(timezone.utc))
DATE_FORMS = st.sampled_from(["%Y-%m-%dT%H:%M:%S.%f", "%Y-%jT%H:%M:%S.%f", "%Y-%jT%H:%M:%S.%fZ"])
NUMBER_FORMS = st.sampled_from([".6f", ".12e", "+.12E"])


@pytest.fixture(scope="module")
def save(tmp_path_factory):
    def saved(lines, how):
        path.write_bytes((how[1].join(lines) + how[1]).encode(how[0]))
        return path

    path = tmp_path_factory.mktemp("saved") / "file"
    return saved


@seeded
@given(DATES, DATE_FORMS)
def test_a_date(date, form):
    assert to_utc(date.strftime(form)) == date


@seeded
@given(
    st.lists(st.tuples(*[st.integers(-3000, 3000)] * 3), min_size=2, max_size=6),
    st.permutations(range(4)),
    st.sampled_from([(",", "."), (";", "."), (";", ","), ("\t", ".")]),
    st.sampled_from([str.lower, str.upper]),
    NUMBER_FORMS,
    SAVING,
)
def test_a_pose_log(save, poses, order, marks, case, form, how):
    rows = np.c_[0.25 * np.arange(len(poses)), np.array(poses) / 1000]
    header = [case(("t", "x", "y", "yaw")[k]) for k in order]
    cells = [[format(row[k], form).replace(".", marks[1]) for k in order] for row in rows]
    lines = [marks[0].join(line) for line in (header, *cells)]
    assert read_pose_csv(save(lines, how)) == pytest.approx(rows, abs=1e-12)


@seeded
@given(st.integers(0, 700), st.floats(0.9, 6), DATE_FORMS, NUMBER_FORMS, SAVING)
def test_an_ephemeris(save, day, scale, date_form, form, how):
    head, _, body = OEM.partition("META_STOP\n")
    states = np.array([line.split()[1:] for line in body.splitlines()], dtype=float)
    states = (states * np.repeat([scale + 0.1, (scale + 0.1) ** -0.5], 3)).round(6)
    start = datetime(2024, 2, 18) + timedelta(days=day)
    dates = [(start + timedelta(minutes=k)).strftime(date_form) for k in range(len(states))]
    head = head.replace("2024-02-18T00:00:00", dates[0]).replace("2024-02-18T00:04:00", dates[-1])
    lines = [*head.splitlines(), "META_STOP", "COMMENT 98° café", ""]
    lines += [
        " ".join([d, *(format(x, form) for x in s)]) for d, s in zip(dates, states, strict=True)
    ]
    ephemeris = read_oem(save(lines, how))
    assert np.diff(ephemeris.times()) == pytest.approx(60)
    sizes = np.linalg.norm(ephemeris.at(ephemeris.times()).reshape(-1, 3), axis=1)
    assert sizes == pytest.approx(1e3 * np.linalg.norm(states.reshape(-1, 3), axis=1), rel=1e-9)


@seeded
@given(st.sampled_from([k for k, c in enumerate(TLE) if c.isdigit() and k > 11]), st.integers(1, 9))
def test_any_wrong_digit_of_a_tle_is_refused(place, error):
    text = TLE[:place] + str((int(TLE[place]) + error) % 10) + TLE[place + 1 :]
    with pytest.raises(InputError):
        read_tle(text, "file")
