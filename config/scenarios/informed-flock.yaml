# Twenty cars that see only their nearest neighbours, of which only some know the leader.
name: informed-flock
duration: 40
arena: none

leader: {at: [0, 0], path: [[100, 0]], speed: 0.3}

defaults:
  behaviour: {model: flock, scale: 0.45, strength: 0.5}
  senses: {range: 2, nearest: 7, noise: 0.02, informed: 0.5}

crowds:
  - {count: 20, layout_radius: 2}
