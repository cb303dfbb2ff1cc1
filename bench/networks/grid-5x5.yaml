name: grid-5x5
grid: {rows: 5, cols: 5, p: 0.6, q: 0.9}
