# standing-group for three cars on a lab's floor: three stand talking in the way, and each takes it differently.
name: standing-group-lab
duration: 60
arena: {width: 6.1, height: 6.7}

wheelchair: {footprint: mid-wheel, start: [0, -2.7], path: [[0, 2]], goal: [0, 2], speed: 0.5}

defaults: {behaviour: {reaction_for: 5}}

cars:
  - {name: red, start: [0.2, 0.2], goals: [[0.2, 0.2]]}
  - {name: green, start: [0.85, 0.7], goals: [[0.85, 0.7]], behaviour: {reaction: surprised}}
  - {name: blue, start: [-0.1, 1], goals: [[-0.1, 1]], behaviour: {reaction: scared}}
