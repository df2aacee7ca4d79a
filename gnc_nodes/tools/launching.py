"""The node graph as actions for `ros2 launch`."""

import atexit
import contextlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument, OpaqueFunction, Shutdown
from launch_ros.actions import Node

from gnc_nodes.ros.graph import OnExit, Process
from gnc_nodes.ros.restarts import Restarts, death
from gnc_nodes.ros.supervisor import FINISH_WITHIN, command
from gnc_nodes.scenario.errors import InputError, shown
from gnc_nodes.tools.run_plan import Deployment, RunPlan, deployed, make_plan, parse_seed

_FOLDER_ARGUMENTS = (
    DeclareLaunchArgument("out", default_value="", description="Default: a new folder in runs/"),
    DeclareLaunchArgument("overwrite", default_value="false", description="Replace a run in `out`"),
    DeclareLaunchArgument("record", default_value="full", choices=["full", "summary"]),
)


def simulation() -> Any:
    """As `gnc run`."""
    return _description(
        lambda given: _plan(given, seed=parse_seed(given["seed"]), plant=given["plant"]),
        DeclareLaunchArgument("scenario", default_value="approach", description="A path or a name"),
        DeclareLaunchArgument("seed", default_value="0", description="Of errors and noise"),
        DeclareLaunchArgument(
            "plant", default_value="builtin", choices=["builtin", "mujoco", "basilisk"]
        ),
    )


def flight() -> Any:
    """As `gnc run --plant external`."""
    return _description(
        lambda given: _plan(
            given,
            plant="external",
            vehicles=(given["vehicle"],) if given["vehicle"] else (),
            armed=_flag(given, "arm"),
            use_sim_time=_flag(given, "use_sim_time"),
        ),
        DeclareLaunchArgument("scenario", description="A path or a name"),
        DeclareLaunchArgument("vehicle", default_value="", description="Default: every vehicle"),
        DeclareLaunchArgument("arm", default_value="false", description="Start armed"),
        DeclareLaunchArgument("use_sim_time", default_value="false", description="Follow /clock"),
    )


def _description(plan_from: Callable[[dict[str, str]], RunPlan], *arguments: Any) -> Any:
    def start(context: Any) -> list[Any]:
        held = contextlib.ExitStack()
        atexit.register(held.close)
        run = held.enter_context(deployed(plan_from(context.launch_configurations)))
        restarts = Restarts(run.session)
        return [_action(run, process, restarts) for process in run.processes]

    return LaunchDescription([*arguments, *_FOLDER_ARGUMENTS, OpaqueFunction(function=start)])


def _plan(given: dict[str, str], **options: Any) -> RunPlan:
    out, overwrite = Path(given["out"]) if given["out"] else None, _flag(given, "overwrite")
    return make_plan(given["scenario"], out, overwrite, record=given["record"], **options)


def _flag(given: dict[str, str], name: str) -> bool:
    if given[name].lower() not in ("true", "false"):
        raise InputError(f"{name} must be true or false, not {shown(given[name])}")
    return given[name].lower() == "true"


def _action(run: Deployment, process: Process, restarts: Restarts) -> Any:
    def ended(event: Any, context: Any) -> Any:
        if context.is_shutdown:
            return None
        if (verdict := restarts.decide(process, event.returncode)) is not OnExit.END_RUN:
            return _action(run, process, restarts) if verdict is OnExit.RESTART else None
        if process.records and event.returncode == 0:
            return Shutdown(reason="the mission was met")
        # Launch has no other way to a failing exit status.
        unmet = process.records and event.returncode == 1
        raise RuntimeError("the mission was not met" if unmet else death(process, event.returncode))

    executable, *arguments = command(run.session, process)
    return Node(
        executable=executable,
        arguments=arguments,
        exec_name=process.name.replace("/", "_"),
        parameters=[{"use_sim_time": True}] if run.use_sim_time else None,
        env={"OPENBLAS_NUM_THREADS": "1"} | run.environment,
        output="screen",
        on_exit=ended,
        sigterm_timeout=str(FINISH_WITHIN if process.records else 5),
    )
