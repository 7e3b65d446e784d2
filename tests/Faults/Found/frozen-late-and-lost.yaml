# Frozen, delayed and lost poses together kept the chair from counting as not seen.
rate: 50
wheelchair: {start: [-1.57, 0.23], chase: 25}
cars:
  - {name: car1, start: [-0.77, 1.71]}
  - {name: car2, start: [0.01, 0.69]}
  - {name: car3, start: [0.6, 1.63]}
faults:
  - {kind: pose-delay, target: [wheelchair], at: 1.25, for: 7.54, probability: 0.31, seconds: 0.17}
  - {kind: pose-freeze, at: 1.35, for: 14.69, probability: 0.36}
  - {kind: pose-loss, at: 3.48, for: 5.72, probability: 0.2}
seed: 5814
until: duration
duration: 7
