# Two cars circle the wheelchair as it drives. The behaviour comes from --plugin.
name: orbit
duration: 20

wheelchair: {start: [0, -1.5], path: [[0, 1.5]], speed: 0.2}

defaults:
  behaviour: {model: orbit, gap: 0.5}

cars:
  - {name: red, start: [-1.5, -1.5]}
  - {name: blue, start: [1.5, -1.5]}
