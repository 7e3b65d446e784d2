# parallel-flow for three cars on a lab's floor: they go up on the right, and down on the left.
name: parallel-flow-lab
duration: 60
arena: {width: 6.1, height: 6.7}

wheelchair: {footprint: mid-wheel, start: [0, -2.7], path: [[0, 2.6]], goal: [0, 2.6], speed: 0.5}

defaults: {speed: 0.6, arrive_within: 0.4}

cars:
  - {name: red, start: [1.2, -2.2], goals: [[1.2, 1.4], [-1.2, 1.4], [-1.2, -2.4], [1.2, -2.4]], loop: true}
  - {name: green, start: [1.2, 0], goals: [[1.2, 1.4], [-1.2, 1.4], [-1.2, -2.4], [1.2, -2.4]], loop: true}
  - {name: blue, start: [-1.2, 2.4], goals: [[-1.2, -2.4], [1.2, -2.4], [1.2, 1.4], [-1.2, 1.4]], loop: true}
