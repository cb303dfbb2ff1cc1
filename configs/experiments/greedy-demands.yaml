# Greedy routing against the optimum as more pairs of users share one network. Each set of demands
# holds the smaller ones.
name: Greedy routing for many demands
network: {waxman: {nodes: 100, alpha: 0.1, beta: 0.5, seed: 1}}
set: {channels: 5, q: 0.9, demand_seed: 1}
sweep:
  random_demands: [1, 2, 4, 6, 8, 10]
  policy: [optimal, greedy]
method: sample
samples: 500
time_limit: 10
seed: 1
