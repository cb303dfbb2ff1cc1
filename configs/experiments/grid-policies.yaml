# Routing policies against the optimum, corner to corner on a grid, as links get more reliable.
name: Policies on a 4 × 4 grid
network: {grid: {rows: 4, cols: 4}}
set: {q: 0.9}
sweep:
  p: {from: 0.3, to: 1, steps: 8}
  policy: [optimal, greedy, local]
method: auto
gap: 1%
time_limit: 2
seed: 1
