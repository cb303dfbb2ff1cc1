# A quick look with no sampling: certified bounds, within 5% or after one second a point.
name: Quick bounds on a 6 × 6 grid
network: {grid: {rows: 6, cols: 6}}
set: {q: 0.9}
sweep:
  p: {from: 0.2, to: 0.9, steps: 8}
method: bounds
gap: 5%
time_limit: 1
