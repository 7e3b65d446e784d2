# A frozen pose of a car, which repeated one that had been delayed, passed for a new one.
cars:
  - {name: car3, start: [-2.45, -2.6], behaviour: social-force}
faults:
  - {kind: pose-delay, at: 21.72, for: 1.39, probability: 0.58, seconds: 0.35}
  - {kind: pose-freeze, target: [car3], at: 21.84, for: 1.35, probability: 0.74}
seed: 2607
until: duration
duration: 23
