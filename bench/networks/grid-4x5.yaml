name: grid-4x5
grid: {rows: 4, cols: 5, p: 0.6, q: 0.9}
