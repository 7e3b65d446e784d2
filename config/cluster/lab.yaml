# A lab's four PCs. Make the certificates with `swarm cluster init`, then edit the file that it writes like this one.
certificates: .
wait: 30
nodes:
  # The PC with the Vicon link and the radio.
  - {name: node1, address: "192.168.10.1:7401", roles: [gateway, recorder]}
  - {name: node2, address: "192.168.10.2:7401", roles: [agents]}

  # This one also keeps a second copy of each run.
  - {name: node3, address: "192.168.10.3:7401", roles: [agents, recorder]}

  # A laptop. Runs start without it if it is not up.
  - {name: node4, address: "192.168.10.4:7401", roles: [dashboard], optional: true}
