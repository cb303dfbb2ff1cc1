name: grid-10x10
source: r2c2
target: r7c7
grid: {rows: 10, cols: 10, p: 0.6, q: 0.9}
