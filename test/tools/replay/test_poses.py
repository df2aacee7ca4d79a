import numpy as np
import pytest
from input_samples import POSES
from pose_logs import write_bag

from gnc_nodes.scenario.errors import InputError
from gnc_nodes.tools.cli import main
from gnc_nodes.tools.formats.pose_bag import read_pose_bag
from gnc_nodes.tools.formats.pose_csv import read_pose_csv

ROWS = np.loadtxt(POSES.splitlines()[1:], delimiter=",")


def table(header, rows, delimiter=","):
    return "\n".join([header, *(delimiter.join(map(str, row)) for row in rows.tolist())])


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "log.csv").write_bytes(text.encode(encoding))
        return read_pose_csv(tmp_path / "log.csv")

    return read


SAME = {
    "upper case": POSES.upper(),
    "decimal commas": "sep=;\r\n" + POSES.replace(",", ";").replace(".", ",").replace("\n", "\r\n"),
    "quoted decimal commas": "".join(
        '"' + line.replace(",", '"|"').replace(".", ",").replace("|", ",") + '"\n'
        for line in POSES.splitlines()
    ),
    "title and blank rows": 'Run "7, é,,,\n,,,\n' + POSES.replace("\n", "\n\n,,,\n"),
    "tabs": POSES.replace(",", "\t"),
    "aligned": "# " + POSES.replace(",", "   ").replace("\n", " \n  "),
    "padded": POSES.replace(",", " , ").replace("\n", ",\n"),
    "other columns": table("yaw_rate,yaw,y,x,t", np.c_[ROWS[:, 0], ROWS[:, ::-1]]),
    "units": table("Time [ms],x (mm),y_mm,Yaw (°)", ROWS * [1e3, 1e3, 1e3, 180 / np.pi]),
    "a row of units": table("t,x,y,yaw\n-,[mm],(cm),Deg", ROWS * [1, 1e3, 1e2, 180 / np.pi]),
}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("form", SAME)
def test_csv_forms_give_the_same_poses(read, form, encoding):
    assert read(SAME[form], encoding) == pytest.approx(ROWS, rel=1e-15)


def test_blank_cells_are_lost_tracking(read):
    assert np.isnan(read(POSES + "0.4,,,\n0.5,NaN,nan,inf\n")[-2:, 1:]).all()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (POSES.replace("yaw", "z"), ":1: yaw: no such column"),
        (POSES.replace("yaw", "yaw,X"), ":1: x: repeated"),
        (POSES.replace("1.26,", "1.2b,"), ":4: x: expected a number"),
        (POSES.replace("0.2,", "nan,"), ":4: t: expected a time"),
        (POSES.replace("0.2,", "#REF!,"), ":4: t: expected a time"),
        ("t,x,y,yaw\n0,1,1,\n1,1,1,\n", ":2: yaw: .*no number"),
        (POSES[:-12], ":5: yaw: .*cut short"),
        (POSES.replace(".", ","), ":2: .*semicolons"),
        (POSES.replace("0.1,", "60,"), ":4: t: goes back"),
        (table("t,x,y,yaw", ROWS * [1, 1, 1, 180 / np.pi]), ":4: yaw: .*degrees"),
        ("t,x (mm),y,yaw\ns,m,m,rad\n0,1,1,1\n", ":2: x: .*not the heading's unit"),
        ("t,x,y,yaw\ns,kg,m,rad\n0,1,1,1\n", ":2: t: expected a time"),
        ("t,x,y,yaw\n", ":1: has no poses"),
    ],
    ids=lambda value: value if value.startswith(":") else "",
)
def test_csv_mistakes(read, text, message):
    with pytest.raises(InputError, match="log.csv" + message):
        read(text)


def replayed(log, out, *options):
    assert main(["replay", "--poses", str(log), "--out", str(out), *options]) == 0
    return (out / "estimate.csv").read_text()


@pytest.mark.parametrize("storage", ["mcap", "sqlite3"])
def test_a_bag_replays_as_its_csv_does(storage, tmp_path):
    t = (100 + 0.05 * np.arange(200)).round(2)
    rows = np.c_[t, 0.03 * t, 1 - 0.01 * t, (0.2 * t + 1 + np.pi) % (2 * np.pi) - np.pi]
    rows[[50, 51]] = rows[[51, 50]]
    (tmp_path / "log.csv").write_text(table("t,x,y,yaw", rows))
    bag = write_bag(tmp_path / "bag", {"/a": rows, "/b": ROWS}, storage)
    (file,) = bag.glob("bag*")
    expected = replayed(tmp_path / "log.csv", tmp_path / "out")
    for log in (bag, file):
        assert replayed(log, tmp_path / "out", "--topic", "/a", "--overwrite") == expected
    estimate = np.genfromtxt(expected.splitlines(), delimiter=",", names=True)
    assert np.array_equal(estimate["t"], np.delete(t, 50))
    for column, rate in (("vx", 0.03), ("vy", -0.01), ("yaw_rate", 0.2)):
        assert estimate[column][40:] == pytest.approx(rate, abs=1e-3)


def test_an_unstamped_bag_is_timed_by_arrival(tmp_path):
    poses = read_pose_bag(write_bag(tmp_path / "bag", {"/a": ROWS}, stamped=False), None)
    assert [pose.t for pose in poses] == pytest.approx(ROWS[:, 0], abs=1e-8)


def test_bag_mistakes(tmp_path):
    bag = write_bag(tmp_path / "bag", {"/red": ROWS, "/black": ROWS})
    with pytest.raises(InputError, match="--topic: holds several poses; choose from /black, /red"):
        read_pose_bag(bag, None)
    with pytest.raises(InputError, match="did you mean '/red'"):
        read_pose_bag(bag, "/redd")
    (file,) = bag.glob("*.mcap")
    file.write_bytes(file.read_bytes()[:200])
    with pytest.raises(InputError, match="cannot be read as a bag"):
        read_pose_bag(file, "/red")


def test_a_log_with_nothing_to_track_is_no_success(tmp_path):
    (tmp_path / "log.csv").write_text("t,x,y,yaw\n0,0,0,0\n1,0,0,0\n")
    assert main(["replay", "--poses", str(tmp_path / "log.csv"), "--out", str(tmp_path)]) == 1
