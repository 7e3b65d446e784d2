# The chair and a car that it is running into are swapped, and stayed so after the fault was over.
seed: 30
duration: 86
until: duration
wheelchair: {start: [-0.66, -0.2], speed: 1.08, chase: 25}
cars:
  - {name: car1, start: [-0.25, 2.82], goals: random}
  - {name: car3, start: [0.87, -1.81], behaviour: {model: seek, slow_within: 0}}
faults:
  - {kind: pose-swap, target: [wheelchair, car3], at: 7.69, for: 0.93}
