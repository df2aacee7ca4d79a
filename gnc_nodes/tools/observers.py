"""The nodes that are not flight code, put together with the plant and the run folder."""

from typing import Any

from gnc_nodes.ros.graph import Mode
from gnc_nodes.ros.nodes.recorder import CHECKPOINT, Recording
from gnc_nodes.ros.nodes.simulator import Simulator
from gnc_nodes.sim.external.factory import make_external_plant
from gnc_nodes.sim.factory import make_plant
from gnc_nodes.tools.logbook import Logbook
from gnc_nodes.tools.record.folder import make_room
from gnc_nodes.tools.run_plan import RunPlan


def simulator(node: Any, plan: RunPlan, mode: Mode) -> Simulator:
    if plan.plant == "builtin":
        plant = make_plant(plan.scenario, plan.seed)
    else:
        plant = make_external_plant(plan.plant, plan.scenario, plan.seed)
    log = Logbook(plan.scenario, plan.seed, plan.out, plan.record, progress=True)
    return Simulator(node, plan.scenario, plant, log, mode, plan.speed)


def recorder(node: Any, plan: RunPlan, mode: Mode) -> Recording:
    """After a restart it goes on in the same files, from its predecessor's last checkpoint."""
    death = mode.session.death_of(name := node.get_fully_qualified_name())
    if (log := mode.session.slate(CHECKPOINT).read()) is None:
        if death:
            make_room(plan.out, overwrite=True)  # it died before it had recorded anything
        log = Logbook(plan.scenario, None, plan.out, plan.record, progress=True)
    if death:
        log.fault(None, "recorder", "node_restarted", f"{name}: {death}")
    return Recording(node, plan.fleet, log, mode.session)
