# doorway for three cars on a lab's floor: one comes through just before the wheelchair, and one follows it.
name: doorway-lab
duration: 60
arena: {width: 6.1, height: 6.7}

wheelchair: {footprint: mid-wheel, start: [0, -2.7], path: [[0, 2]], goal: [0, 2], speed: 0.5}

obstacles:
  - {name: left wall, at: [-1.85, 0.6], size: [2.4, 0.15]}
  - {name: right wall, at: [1.85, 0.6], size: [2.4, 0.15]}

lines:
  - {name: door, from: [-0.65, 0.6], to: [0.65, 0.6]}

defaults: {arrive_within: 0.3, behaviour: {wheelchair_space: 0.35, horizon: 1.5}}

cars:
  - {name: red, start: [0.2, 1.5], goals: [[0.3, 0.1], [2.3, -0.3]], encounter: {at: [0.2, 0.6], lead: 3.5}}
  - {name: green, start: [2.4, -2.8], goals: [[1.4, -1.4], [2.4, -2.8]], loop: true, speed: 0.4}
  - {name: blue, start: [-1.6, -0.6], goals: [[0, -0.1], [-0.3, 1], [-2, 1.6]]}

timeline:
  - {when: {wheelchair: [0, 0.9]}, go: blue}
