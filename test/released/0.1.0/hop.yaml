# A scenario as it is written by hand, with a vehicle file, units and a fault.
version: 1
world:
  type: table
  bounds: {x: [-1 m, 1 m], y: [-1 m, 1 m]}
vehicles:
  floater:
    model: floater.yaml
    start: {position: [0, 0], yaw: 10°}
    mission:
      - goto: {position: [1 cm, 0], yaw: 10°, within: 3 s, hold: 1 s, tolerance: 2 cm}
faults:
  - {at: 1 h, vehicle: floater, type: thruster_dead, thruster: 0}
