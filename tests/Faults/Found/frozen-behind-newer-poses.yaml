# A frozen pose that came after newer ones made a car seem to run away.
cars:
  - {name: car1, start: [-0.24, 2.28], vehicle: ackermann, speed: 0.52, goals: random}
faults:
  - {kind: pose-freeze, target: [car1], at: 5.44, for: 10.53, probability: 0.49}
  - {kind: pose-delay, at: 12.95, for: 0.45, seconds: 0.06}
seed: 417
until: duration
duration: 14
