# Frozen poses among delayed ones kept the chair from counting as not seen.
wheelchair: {start: [-0.24, -1.92], chase: 25}
cars:
  - {name: car2, start: [0.87, 1.33]}
  - {name: car3, start: [0.12, 2.54]}
  - {name: car4, start: [1.54, -0.58], goals: random}
faults:
  - {kind: pose-freeze, target: [wheelchair], at: 1.57, for: 12.15, probability: 0.29}
  - {kind: pose-delay, at: 5.5, for: 1.21, probability: 0.87, seconds: 0.32}
seed: 9797
until: duration
duration: 6
