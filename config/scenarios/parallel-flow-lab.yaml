# parallel-flow for three cars on a lab's floor: one goes along on the right, two come down on the left, and all go back by the walls.
name: parallel-flow-lab
duration: 60
arena: {width: 6.1, height: 6.7}

wheelchair: {footprint: mid-wheel, start: [0, -2.7], path: [[0, 2]], goal: [0, 2], speed: 0.5}

defaults: {speed: 0.55, arrive_within: 0.4, behaviour: {wheelchair_space: 0.35, horizon: 1.5}}

cars:
  - {name: red, start: [1.1, -2], goals: [[1.1, 2.7], [2.4, 2.7], [2.4, -2.7], [1.1, -2.7]], loop: true}
  - {name: green, start: [-1.1, 2.7], goals: &down [[-1.1, -2.7], [-2.4, -2.7], [-2.4, 2.7], [-1.1, 2.7]], loop: true}
  - {name: blue, start: [-1.1, 0.6], goals: *down, loop: true}
