# overtaking for three cars on a lab's floor: one dawdles ahead, and two lap past.
name: overtaking-lab
duration: 60
arena: {width: 6.1, height: 6.7}

wheelchair: {footprint: mid-wheel, start: [0, -2.7], path: [[0, 2]], goal: [0, 2], speed: 0.5}

defaults: {speed: 0.65, arrive_within: 0.4, behaviour: {wheelchair_space: 0.4, horizon: 1.5}}

cars:
  - {name: red, start: [-1.1, -2.8], goals: [[-1.1, 2.7], [-2.4, 2.7], [-2.4, -2.8], [-1.1, -2.8]], loop: true}
  - {name: green, start: [-2.4, -2.2], goals: [[-1.1, -2.8], [-1.1, 2.7], [-2.4, 2.7], [-2.4, -2.8]], loop: true}
  - {name: blue, start: [0.8, -0.8], goals: [[1, 1], [2.4, 1]], loop: true, speed: 0.2}
