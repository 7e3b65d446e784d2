# overtaking for three cars on a lab's floor: one dawdles ahead, and two lap past on the left.
name: overtaking-lab
duration: 60
arena: {width: 6.1, height: 6.7}

wheelchair: {footprint: mid-wheel, start: [0, -2.7], path: [[0, 2.6]], goal: [0, 2.6], speed: 0.5}

defaults: {speed: 0.7, arrive_within: 0.4}

cars:
  - {name: red, start: [-1.1, -2.9], goals: [[-1.1, 2.6], [-2.4, 2.6], [-2.4, -2.8], [-1.1, -2.8]], loop: true}
  - {name: green, start: [-2.4, -2.4], goals: [[-1.1, -2.8], [-1.1, 2.6], [-2.4, 2.6], [-2.4, -2.8]], loop: true}
  - {name: blue, start: [0.3, -0.6], goals: [[0.6, 0.8], [2, 2]], speed: 0.2}

timeline:
  - {when: {wheelchair: [0, -2.3], within: 0.3}, go: all}    # so they start as far behind any rider
