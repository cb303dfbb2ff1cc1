# Mean capacity against the size of random graphs: twenty Waxman graphs of each size, with their two
# farthest nodes as the users.
name: Random graphs of growing size
network: {waxman: {nodes: 20}}
set: {q: 0.9}
sweep:
  waxman.nodes: [10, 15, 20, 25, 30, 40]
  waxman.seed: {from: 1, to: 20, step: 1}
  policy: [optimal, local]
average: [waxman.seed]
figures:
  - {x: waxman.nodes, lines: policy}
method: sample
samples: 5000
