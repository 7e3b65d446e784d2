# A car finds its goal by hopping at random over a roadmap, while another takes the shortest way.
name: random-walk
duration: 600
arena: {width: 5, height: 4}

obstacles:
  - {name: screen, at: [0, 0], size: [0.2, 2]}

cars:
  - {name: red, start: [-2, 0.4], goals: [[2, 0.4]], planner: random-walk}
  - {name: blue, start: [-2, -0.4], goals: [[2, -0.4]], planner: roadmap}
