# A frozen pose of the chair, which repeated one that had been delayed, passed for a new one.
rate: 50
wheelchair: {start: [1.98, -0.5], chase: 25}
cars:
  - {name: car1, start: [2.53, 0.92]}
  - {name: car2, start: [-0.66, -0.16], goals: random}
faults:
  - {kind: pose-freeze, at: 6.78, for: 14.76, probability: 0.38}
  - {kind: pose-delay, target: [wheelchair], at: 9.38, for: 1.33, probability: 0.6, seconds: 0.35}
seed: 1036
until: duration
duration: 11
