name: lattice-100-far
source: r25c25
target: r75c75
grid: {rows: 100, cols: 100, p: 0.6, q: 0.9}
