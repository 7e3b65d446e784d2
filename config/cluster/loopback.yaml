# Three nodes on one PC, to try a cluster out. Without certificates only loopback is allowed, and any
# program on this PC could join.
nodes:
  - {name: node1, address: "127.0.0.1:7401", roles: [gateway, recorder, dashboard]}
  - {name: node2, address: "127.0.0.1:7402", roles: [agents]}
  - {name: node3, address: "127.0.0.1:7403", roles: [agents]}
