# Rate against distance on a lattice, after Pant et al., arXiv:1708.07142. The users move apart about
# the middle of the grid.
name: Rate against distance on a lattice
network: {grid: {size: 40}}
set: {q: 0.9}
sweep:
  p: [0.45, 0.6, 0.9]
  grid.distance: [2, 4, 8, 12, 16, 20]
  policy: [optimal, greedy, local]
figures:
  - {x: hops, lines: policy, panels: p, log: true}
method: sample
gap: 10%
time_limit: 1
