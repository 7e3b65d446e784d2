# A virtual lab for `flock`: DataStream, and four steered cars in a daisy chain.
tracking:
  source: vicon://127.0.0.1:51801

radio:
  port: tcp://127.0.0.1:51100
  mode: transparent

cars:
  - {name: red, address: 1}
  - {name: green, address: 2}
  - {name: blue, address: 3}
  - {name: orange, address: 4}
