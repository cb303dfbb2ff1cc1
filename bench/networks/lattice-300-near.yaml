name: lattice-300-near
source: r145c145
target: r155c155
grid: {rows: 300, cols: 300, p: 0.6, q: 0.9}
