# A timeline turns, shrinks and moves a circle, changes its members, and makes it a grid and then a line.
name: formations
duration: 90

defaults:
  behaviour: {model: circle, diameter: 3.5}

crowds:
  - {count: 6, layout_size: [4, 4]}

timeline:
  - {at: 10, for: 5, control: rotate}
  - {at: 15, for: 3, control: contract}
  - {at: 20, for: 4, control: move, direction_deg: 90}
  - {at: 26, add: {name: newcomer, start: [-2.6, -3]}}
  - {at: 42, remove: car2}
  - {at: 50, behaviour: {model: grid, size: 2}}
  - {at: 60, for: 2, control: expand}
  - {at: 70, behaviour: {model: line, spacing: 0.7}}
