"""A lean loop for messages and timers, which leaves everything else to rclpy's executor.

That executor builds a wait set and a coroutine for each message, which costs more than our
algorithms do. The calls here are those of `rclpy.wait_for_message`.
"""

import functools
import inspect
import time
from collections.abc import Callable, Sequence
from typing import Any

from rclpy.executors import SingleThreadedExecutor
from rclpy.impl.implementation_singleton import rclpy_implementation

from gnc_nodes.ros.clocks import wall_timer

_CHORES = 0.2  # s between looks for new entities and QoS events; also the longest wait
_AT_ONCE = 5e-4  # s. A wait this short found a backlog, which is worked off without a pause
_MOMENT = 4e-3  # s


@functools.cache
def _arity(callback: Callable[..., None]) -> int:
    return len(inspect.signature(callback).parameters)


class Spinner:
    """Callbacks take the message and maybe its info, timers' nothing, and none is a coroutine.

    One that `yields` lets a moment pass whenever it wakes. What woke it is also on its way to
    becoming a command, and the nodes that make that then have the processor to themselves.
    """

    def __init__(self, nodes: Sequence[Any], yields: bool = False) -> None:
        self._yields, self._clock = yields, nodes[0].get_clock()
        self._nodes, self._executor = nodes, SingleThreadedExecutor()
        for node in nodes:
            self._executor.add_node(node)
        self._chores_due = False
        wall_timer(nodes[0], _CHORES, lambda: setattr(self, "_chores_due", True))
        self._gather()

    def spin_once(self) -> None:
        """Wait until something is ready, and deal with all that is."""
        waiting = self._waiting
        waiting.clear_entities()
        for add, handle in self._handles:
            add(handle)
        began = time.monotonic()
        waiting.wait(-1)
        woke = self._yields and time.monotonic() > began + _AT_ONCE
        if woke and not self._clock.ros_time_is_active:  # /clock may run at any speed
            time.sleep(_MOMENT)
        for pointer in waiting.get_ready_entities("subscription"):
            subscription, arity = self._subscriptions[pointer]
            if taken := subscription.handle.take_message(subscription.msg_type, subscription.raw):
                subscription.callback(*taken[:arity])
        for pointer in waiting.get_ready_entities("timer"):
            timer = self._timers[pointer]
            if timer.handle.is_timer_ready():
                timer.handle.call_timer()
                timer.callback()
        if self._chores_due or any(map(waiting.get_ready_entities, ("service", "client"))):
            self._chores_due = False
            self._executor.spin_once(timeout_sec=0)
            self._gather()

    def _gather(self) -> None:
        subscriptions, timers, clients, services = (
            [entity for node in self._nodes for entity in getattr(node, kind)]
            for kind in ("subscriptions", "timers", "clients", "services")
        )
        self._subscriptions = {s.handle.pointer: (s, _arity(s.callback)) for s in subscriptions}
        self._timers = {each.handle.pointer: each for each in timers}
        sizes = len(subscriptions), 0, len(timers), len(clients), len(services), 0
        self._waiting = waiting = rclpy_implementation.WaitSet(
            *sizes, self._nodes[0].context.handle
        )
        self._handles = [
            (add, entity.handle)
            for add, entities in (
                (waiting.add_subscription, subscriptions),
                (waiting.add_timer, timers),
                (waiting.add_client, clients),
                (waiting.add_service, services),
            )
            for entity in entities
        ]
