# For fault_responses.py. Putting `leave` in place of `remove` in `file` takes a response out, and
# leaves its detection in. `test` must then fail.
- fault: thruster_missed_burn
  test: test/guidance/test_faults.py::test_a_missed_burn_is_planned_again
  file: gnc_nodes/navigation/orbit/thruster_health.py
  remove: kalman.correct(burn)
  leave: probes.clear()
- fault: thruster_missed_burn
  test: test/guidance/test_faults.py::test_a_missed_burn_is_planned_again
  file: gnc_nodes/guidance/fault_watch.py
  remove: return Answer.REPLAN,
  leave: return Answer.GO_ON,
- fault: thruster_weak
  test: test/guidance/test_faults.py::test_weak_thrusters_are_fired_for_longer
  file: gnc_nodes/control/propulsion.py
  remove: self._use(self.effect * gain)
  leave: self._use(self.effect * (gain > 0))
- fault: thruster_weak
  test: test/navigation/test_table_faults.py::test_a_failed_thruster_is_named_and_the_hold_goes_on
  file: gnc_nodes/navigation/table/thruster_health.py
  remove: t, k, shares[k], "thruster_weak"
  leave: t, k, 1.0, "thruster_weak"
- fault: thruster_dead
  test: test/guidance/test_faults.py::test_a_dead_thruster_is_left_out_when_it_has_a_twin
  file: gnc_nodes/control/propulsion.py
  remove: self._use(self.effect * gain)
  leave: self._use(self.effect * np.where(gain > 0, gain, 1))
- fault: thruster_dead
  test: test/navigation/test_table_faults.py::test_a_failed_thruster_is_named_and_the_hold_goes_on
  file: gnc_nodes/navigation/table/thruster_health.py
  remove: self.gain[k] = gain
  leave: self.gain[k] = 1.0 if kind == "thruster_dead" else gain
- fault: thruster_stuck_open
  test: test/guidance/test_faults.py::test_a_stuck_valve_is_named_and_fought
  file: gnc_nodes/guidance/interruptions.py
  remove: replace(progress, thrust=Thrust(push))
  leave: progress
- fault: thruster_stuck_open
  test: test/fleet/test_resilience.py::test_a_vehicle_that_slides_on_a_stuck_valve_steers_round_a_neighbour_that_cannot_move
  file: gnc_nodes/guidance/stuck_valve.py
  remove: trials[cost.argmin()]
  leave: trials[0]
- fault: thruster_stuck_open
  test: test/navigation/test_table_faults.py::test_a_failed_thruster_is_named_and_the_hold_goes_on
  file: gnc_nodes/navigation/table/thruster_health.py
  remove: self.gain[k] = gain
  leave: self.gain[k] = 1.0 if kind == "thruster_stuck_open" else gain
- fault: cannot_steer
  test: test/guidance/test_faults.py::test_a_lost_direction_is_planned_round
  file: gnc_nodes/guidance/capability.py
  remove: return dv_rtn if self.pushes is None else _nearest(self.pushes, dv_rtn)
  leave: return dv_rtn
- fault: cannot_steer
  test: test/guidance/test_faults.py::test_a_lost_direction_is_planned_round
  file: gnc_nodes/guidance/legs/transfer.py
  remove: gain if len(gain) else 1.0
  leave: "1.0"
- fault: cannot_steer
  test: test/fleet/test_resilience.py::test_a_vehicle_reaches_its_slot_without_a_dead_thruster
  file: gnc_nodes/fleet/methods/optimal.py
  remove: " * self._capability.axes"
  leave: ""
- fault: cannot_steer
  test: test/guidance/test_faults.py::test_a_gate_is_given_up_at_once_when_a_drift_could_not_be_stopped
  file: gnc_nodes/guidance/fault_watch.py
  remove: " or (crippled and not can_go_on())"
  leave: ""
- fault: cannot_steer
  test: test/navigation/test_table_faults.py::test_a_vehicle_that_cannot_steer_gives_up_its_leg_and_stops
  file: gnc_nodes/guidance/fault_watch.py
  remove: grounded = estimate.t > self._adrift_since + _ADRIFT_FOR
  leave: grounded = False
- fault: wheel_saturated
  test: test/control/test_pointing.py::test_pointing_goes_on_with_the_wheels_that_are_not_full
  file: gnc_nodes/control/pointing.py
  remove: np.minimum(np.maximum(held, -most), most)
  leave: held
- fault: sensor_silent
  test: test/guidance/test_faults.py::test_navigation_coasts_through_a_silence
  file: gnc_nodes/navigation/orbit/navigator.py
  remove: Tracking.LOST if lost else Tracking.COASTING
  leave: Tracking.LOST
- fault: sensor_silent
  test: test/guidance/test_faults.py::test_navigation_that_stays_lost_ends_the_mission_with_the_valves_closed
  file: gnc_nodes/navigation/orbit/navigator.py
  remove: Tracking.LOST if lost else Tracking.COASTING
  leave: Tracking.COASTING
- fault: sensor_invalid
  test: test/guidance/test_faults.py::test_spoilt_samples_count_for_as_little_as_none[nan]
  file: gnc_nodes/navigation/orbit/sensor_health.py
  remove: gave a value that is not finite")
  leave: gave a value that is not finite"); fixes.append(fix)
- fault: sensor_frozen
  test: test/guidance/test_faults.py::test_spoilt_samples_count_for_as_little_as_none[frozen]
  file: gnc_nodes/navigation/orbit/sensor_health.py
  remove: repeats itself under fresh stamps")
  leave: repeats itself under fresh stamps"); fixes.append(fix)
- fault: sensor_stamp
  test: test/guidance/test_faults.py::test_spoilt_samples_count_for_as_little_as_none[future]
  file: gnc_nodes/navigation/orbit/sensor_health.py
  remove: s off the clock")
  leave: s off the clock"); fixes.append(fix)
- fault: sensor_stamp
  test: test/navigation/test_table_faults.py::test_the_hold_goes_on_undisturbed
  file: gnc_nodes/navigation/table/pose_health.py
  remove: return stamp + self._shift if
  leave: return None if
- fault: sensor_outliers
  test: test/guidance/test_faults.py::test_navigation_tracks_on_through[sensor_outliers]
  file: gnc_nodes/navigation/orbit/kalman.py
  remove: "if chi2 <= gate:"
  leave: "if True:"
- fault: sensor_outliers
  test: test/navigation/test_table_faults.py::test_the_hold_goes_on_undisturbed
  file: gnc_nodes/navigation/table/belief.py
  remove: "worst > 2 * _GATE\n            return"
  leave: worst > 2 * _GATE
- fault: sensor_bias
  test: test/guidance/test_faults.py::test_navigation_tracks_on_through[sensor_bias]
  file: gnc_nodes/navigation/orbit/sensor_health.py
  remove: sigma[:3] = np.hypot(sigma[:3], channel.bias)
  leave: pass
- fault: sensor_bias
  test: test/navigation/test_table_faults.py::test_the_hold_goes_on_undisturbed
  file: gnc_nodes/navigation/table/sources.py
  remove: " + self.health.offset"
  leave: ""
- fault: filter_diverged
  test: test/guidance/test_faults.py::test_a_filter_that_a_puff_of_gas_has_misled_starts_again
  file: gnc_nodes/navigation/orbit/sensor_health.py
  remove: "the filter restarted\")\n        return True"
  leave: "the filter restarted\")\n        return False"
- fault: tracking_lost
  test: test/navigation/test_table_faults.py::test_the_valves_close_while_tracking_is_lost
  file: gnc_nodes/navigation/table/navigator.py
  remove: Tracking.LOST if self._loss else status
  leave: status
- fault: predicted_keep_out_entry
  test: test/guidance/test_gates.py::test_a_collision_course_is_escaped
  file: gnc_nodes/guidance/mission.py
  remove: self.burns.force([burn])
  leave: pass
- fault: planner_fallback
  test: test/guidance/transfer/test_transfer_flights.py::test_it_arrives_without_the_solver_and_says_so
  file: gnc_nodes/guidance/transfer/planning.py
  remove: fallback(request), str(error)
  leave: Plan(request.previous), str(error)
- fault: solver_failed
  test: test/fleet/test_resilience.py::test_a_failed_solver_is_reported_and_tried_again
  file: gnc_nodes/fleet/methods/optimal.py
  remove: "if amiss or any(conflict.yields for conflict in conflicts):"
  leave: "if not self._faults and (amiss or any(conflict.yields for conflict in conflicts)):"
- fault: neighbour_silent
  test: test/fleet/test_resilience.py::test_a_silent_wreck_that_drifts_through_a_slot_is_avoided
  file: gnc_nodes/fleet/traffic.py
  remove: if b.name in rank and
  leave: if not self.silent(b) and b.name in rank and
- fault: coordinator_silent
  test: test/fleet/test_resilience.py::test_the_fleet_keeps_its_slot_numbers_when_the_coordinator_dies
  file: gnc_nodes/fleet/formation_leg.py
  remove: self._take(own)
  leave: return replace(_WAITING, faults=self._faults)
- fault: recording_stopped
  test: test/tools/record/test_files.py::test_a_full_disk_stops_the_recording_and_not_the_flight
  file: gnc_nodes/tools/record/recorder.py
  remove: streams, self._streams = self._streams, None
  leave: raise error
- fault: operator_abort
  test: test/guidance/test_gates.py::test_abort_ends_on_a_safe_ellipse
  file: gnc_nodes/guidance/interruptions.py
  remove: self._leg = GateLeg(replace(context, keys=self.gate))
  leave: pass
- fault: operator_abort
  test: test/navigation/test_table_faults.py::test_an_abort_stops_the_vehicle_for_good
  file: gnc_nodes/guidance/interruptions.py
  remove: "if goal is None and on_table:"
  leave: "if False:"
- fault: navigation_silent
  test: test/ros/nodes/test_external.py::test_a_session_in_the_lab
  file: gnc_nodes/ros/nodes/control.py
  remove: (due and self._navigation_silent()) or
  leave: ""
- fault: guidance_silent
  test: test/ros/nodes/test_external.py::test_a_session_in_the_lab
  file: gnc_nodes/ros/nodes/control.py
  remove: "    directive = None\n"
  leave: "    pass\n"
- fault: second_commander
  test: test/ros/adapters/test_nodes.py::test_serial
  file: gnc_nodes/ros/adapters/held_command.py
  remove: "if self.rivalry.suspected(now):"
  leave: "if False:"
- fault: second_commander
  test: test/ros/nodes/test_external.py::test_a_session_in_the_lab
  file: gnc_nodes/ros/nodes/control.py
  remove: '{"second_commander", "clock_paused"}'
  leave: '{"clock_paused"}'
- fault: clock_paused
  test: test/ros/nodes/test_external.py::test_a_session_in_the_lab
  file: gnc_nodes/ros/nodes/control.py
  remove: or (paused and self._zeros_due())
  leave: ""
- fault: clock_rate
  test: test/ros/nodes/test_external.py::test_in_real_time_it_flies_when_armed_and_closes_the_valves_as_it_ends
  file: gnc_nodes/ros/timeline.py
  remove: self.skew = 0.0 if trailing else skew
  leave: pass
- fault: clock_jump
  test: test/ros/test_timeline.py::test_a_clock_that_jumps_is_reported_and_time_stays_even
  file: gnc_nodes/ros/timeline.py
  remove: self._rebase(source, expected - source.latency - stamp)
  leave: pass
- fault: node_restarted
  test: test/ros/nodes/test_restart.py::test_a_simulation_survives_the_killing_of_each_node_and_a_second_commander
  file: gnc_nodes/ros/nodes/control.py
  remove: self._controller.resume(self._last)
  leave: pass
