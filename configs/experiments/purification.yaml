# Where purification starts to pay: the secret-key rate of four links in a row against their
# fidelity, with 0, 1 and 2 rounds. The figures are illustrations, and those of no real device.
name: Where purification starts to pay
network:
  chain: {links: 4}
  defaults: {p: 0.1, q: 0.95, memories: 16}
set: {measure: bb84, slots: 200}
sweep:
  fidelity: {from: 0.956, to: 0.99, step: 0.001}
  purify: [0, 1, 2]
figures:
  - {x: fidelity, lines: purify, log: false}
method: exact
