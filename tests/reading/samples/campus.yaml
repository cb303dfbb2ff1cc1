# One network, which every file in this folder describes in its own format.
name: campus
source: Zürich
target: C&D
nodes:
  - {id: Zürich}
  - {id: New York, q: 0.85}
  - {id: C&D}
links:
  - {from: Zürich, to: New York, p: 0.85, channels: 2}
  - {from: New York, to: C&D, length_km: 12.5}
  - {from: New York, to: C&D, length_km: 0}
