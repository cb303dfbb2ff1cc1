name: grid-4x4
grid: {rows: 4, cols: 4, p: 0.6, q: 0.9}
