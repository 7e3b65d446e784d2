# Eight scattered cars form an evenly spaced line.
name: line
duration: 30

crowds:
  - {count: 8, layout_size: [5.2, 5.2], behaviour: {model: line, spacing: 0.6}}
