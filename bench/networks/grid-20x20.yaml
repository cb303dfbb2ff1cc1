name: grid-20x20
source: r5c5
target: r14c14
grid: {rows: 20, cols: 20, p: 0.6, q: 0.9}
