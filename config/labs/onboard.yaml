# Six cars that compute their own forces. `swarm virtual-lab` can stand in for it.
tracking:
  source: vicon-udp://127.0.0.1:51001

radio:
  port: tcp://127.0.0.1:51100
  mode: api2
  baud: 57600
  stop_bits: 2
  timeout: 0.15     # the poses make a round of commands longer; build the firmware with -DTIMEOUT_MS=150

arena: {width: 6.1, height: 6.7}

wheelchair: {subject: chair, footprint: mid-wheel}

cars:
  - {name: red, subject: car1, address: 1}
  - {name: green, subject: car2, address: 2}
  - {name: blue, subject: car3, address: 3}
  - {name: orange, subject: car4, address: 4}
  - {name: purple, subject: car5, address: 5}
  - {name: brown, subject: car6, address: 6}
