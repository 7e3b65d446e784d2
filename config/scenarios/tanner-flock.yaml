# Six cars that set off in different directions agree on one velocity and one spacing.
name: tanner-flock
duration: 30
arena: none

defaults:
  behaviour: {model: tanner-flock, neighbours: fixed}       # or changing: only those within 2 m

cars:
  - {start: [-1.4, -1.2], velocity: [0.5, -0.2]}
  - {start: [0.1, -1.4], velocity: [-0.1, 0.4]}
  - {start: [1.3, -0.6], velocity: [0.4, 0.3]}
  - {start: [-1.1, 0.4], velocity: [0.3, -0.3]}
  - {start: [0.2, 0.3], velocity: [-0.2, 0.1]}
  - {start: [1, 1.4], velocity: [0.1, 0.3]}
