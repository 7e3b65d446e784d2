# A steered pedestrian shuffled against the obstacles for a minute.
arena: {width: 4.9, height: 4.9}
obstacles:
  - {name: obstacle2, at: [0.97, -0.53], size: [0.61, 0.53], heading_deg: 51}
  - {name: obstacle1, at: [-1.05, 0.77], size: [0.42, 0.49], heading_deg: 118}
wheelchair: {start: [-1.63, -1.67], radius: 0.52, speed: 0.69, max_accel: 1.74, chase: 25}
cars:
  - {name: car1, start: [-1.43, 1.5], vehicle: ideal, radius: 0.17, speed: 0.91, goals: random}
  - {name: car2, start: [-0.3, -1.09], heading_deg: 68, vehicle: ackermann, radius: 0.16, max_accel: 1.7, behaviour: {model: circle, diameter: 2}}
  - {name: car3, start: [2.1, 1.72], radius: 0.13, max_speed: 1.34, max_accel: 2.2, behaviour: {model: circle, diameter: 2}}
  - {name: car4, start: [1.21, -1.3], vehicle: ideal, speed: 1.13, goals: random}
  - {name: car5, start: [-0.13, -1.99], heading_deg: -146, vehicle: ackermann, radius: 0.19, max_speed: 0.82, max_accel: 1.2, delay: 0.01, speed: 0.57, goals: random}
faults:
  - {kind: pose-swap, target: [car3, car2], at: 2.23, for: 1.29}
  - {kind: emergency-stop, at: 2.29, for: 2.26}
  - {kind: pose-swap, target: [car3, car4], at: 20.03, for: 0.99}
  - {kind: journal-failure, at: 15.67, for: 0.94}
  - {kind: behaviour-garbage, target: [car5], at: 16.3, for: 3.65, probability: 0.89}
seed: 275
until: duration
duration: 86
