# A steered pedestrian stood for good between the wall and a parked car.
arena: {width: 4.7, height: 5}
wheelchair: {start: [1.8, 1.01], speed: 1.27, max_accel: 1.16, chase: 25}
cars:
  - {name: car1, start: [-0.25, 1.56], heading_deg: -169, vehicle: ackermann, radius: 0.12, goals: random}
  - {name: car2, start: [0.94, -0.09], vehicle: ideal, radius: 0.11, speed: 1.18, behaviour: {model: seek, slow_within: 0}, goals: random}
  - {name: car3, start: [-1.93, -1.66]}
  - {name: car4, start: [0.29, -1.05], heading_deg: -40, vehicle: ackermann, max_speed: 1.32, speed: 0.8, goals: random}
  - {name: car5, start: [0.47, -1.92]}
  - {name: car6, start: [-1.42, 1.38], heading_deg: -76, vehicle: differential, behaviour: tanner-flock}
  - {name: car7, start: [-2.1, -2.03]}
faults:
  - {kind: actor-crash, target: [car2], at: 10.24, for: 2.04, probability: 0.62}
  - {kind: pose-loss, at: 19.79, for: 2.31, probability: 0.64}
seed: 6534
until: duration
duration: 86
