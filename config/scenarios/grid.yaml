# Twelve scattered cars form a grid of four columns.
name: grid
duration: 30

crowds:
  - {count: 12, layout_size: [5.2, 5.2], behaviour: {model: grid, size: 3}}
