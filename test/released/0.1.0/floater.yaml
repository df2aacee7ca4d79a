# A vehicle file that builds on a shipped one.
model: atmos
mass: 17.5kg
thrusters: {thrust: 1.5 N}
sensors:
  - {type: pose, topic: /mocap/floater/pose, period: 50 ms, position_sigma: 0.2 mm}
