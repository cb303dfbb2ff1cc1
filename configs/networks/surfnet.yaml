# From the paper (arXiv:2307.04477), with its printed probabilities and fibre lengths.
# The coordinates are the cities' centres, and serve only for drawing.
name: surfnet
source: Delft
target: Enschede
nodes:
  - {id: Delft, lon: 4.36, lat: 52.01}
  - {id: Rotterdam, q: 0.87, lon: 4.48, lat: 51.92}
  - {id: Leiden, q: 0.74, lon: 4.49, lat: 52.16}
  - {id: Amsterdam, q: 0.79, lon: 4.90, lat: 52.37}
  - {id: Hilversum, q: 0.62, lon: 5.18, lat: 52.22}
  - {id: Utrecht, q: 0.73, lon: 5.12, lat: 52.09}
  - {id: Amersfoort, q: 0.98, lon: 5.39, lat: 52.16}
  - {id: Almere, q: 0.77, lon: 5.22, lat: 52.37}
  - {id: Wageningen, q: 0.76, lon: 5.67, lat: 51.97}
  - {id: Lelystad, q: 0.62, lon: 5.47, lat: 52.52}
  - {id: Apeldoorn, q: 0.74, lon: 5.97, lat: 52.21}
  - {id: Arnhem, q: 0.81, lon: 5.91, lat: 51.98}
  - {id: Nijmegen, q: 0.84, lon: 5.86, lat: 51.84}
  - {id: Zwolle, q: 0.7, lon: 6.09, lat: 52.51}
  - {id: Deventer, q: 0.68, lon: 6.16, lat: 52.26}
  - {id: Zutphen, q: 0.99, lon: 6.20, lat: 52.14}
  - {id: Enschede, lon: 6.89, lat: 52.22}
links:
  - {from: Delft, to: Rotterdam, p: 0.4152, length_km: 16.8}
  - {from: Delft, to: Leiden, p: 0.2199, length_km: 30.6}
  - {from: Leiden, to: Amsterdam, p: 0.0557, length_km: 60.4}
  - {from: Rotterdam, to: Utrecht, p: 0.0358, length_km: 70}
  - {from: Amsterdam, to: Hilversum, p: 0.224, length_km: 30.2}
  - {from: Amsterdam, to: Almere, p: 0.1501, length_km: 38.9}
  - {from: Hilversum, to: Utrecht, p: 0.1661, length_km: 36.7}
  - {from: Hilversum, to: Almere, p: 0.1763, length_km: 35.4}
  - {from: Utrecht, to: Amersfoort, p: 0.1898, length_km: 33.8}
  - {from: Almere, to: Lelystad, p: 0.1176, length_km: 44.2}
  - {from: Amersfoort, to: Wageningen, p: 0.0506, length_km: 62.5}
  - {from: Wageningen, to: Nijmegen, p: 0.0425, length_km: 66.3}
  - {from: Arnhem, to: Nijmegen, p: 0.2756, length_km: 25.7}
  - {from: Nijmegen, to: Zutphen, p: 0.062, length_km: 58.1}
  - {from: Apeldoorn, to: Arnhem, p: 0.1117, length_km: 45.3}
  - {from: Apeldoorn, to: Deventer, p: 0.2926, length_km: 24.4}
  - {from: Lelystad, to: Zwolle, p: 0.1001, length_km: 47.7}
  - {from: Zwolle, to: Deventer, p: 0.1149, length_km: 44.7}
  - {from: Zwolle, to: Enschede, p: 0.024, length_km: 78.7}
  - {from: Zutphen, to: Enschede, p: 0.0568, length_km: 60}
