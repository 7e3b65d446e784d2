# Twelve scattered cars form a circle, with no leader.
name: circle
duration: 30

crowds:
  - {count: 12, layout_size: [5.2, 5.2], behaviour: {model: circle, diameter: 4}}
