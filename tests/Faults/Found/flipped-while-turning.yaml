# A flip that lasted over two seconds was taken for the truth, and the true pose then for a flip.
wheelchair: {start: [0.73, -1.3], chase: 25}
cars:
  - {name: car5, start: [-1.42, 1.64], vehicle: differential, goals: random}
faults:
  - {kind: radio-delay, target: [car5], at: 19.25, for: 9.95, seconds: 0.03}
  - {kind: pose-flip, at: 25.47, for: 2.05}
seed: 3951
until: duration
duration: 90
