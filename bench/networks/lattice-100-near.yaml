name: lattice-100-near
source: r45c45
target: r55c55
grid: {rows: 100, cols: 100, p: 0.6, q: 0.9}
