version: 1
name: campus
source: Delft
target: Enschede
fiber: {attenuation_db_per_km: 0.18, efficiency: 0.8}
nodes:
  - {id: Zwolle, q: 0.7, lon: 6.09, lat: 52.51}
  - {id: Delft, q: 0.9}
  - {id: Enschede, q: 0.9}
  - {id: "'s-Hertogenbosch", q: 0.9}
links:
  - {from: Delft, to: Zwolle, p: 0.42, channels: 2}
  - {from: Zwolle, to: Enschede, length_km: 15.740000000000002}
  - {from: Delft, to: "'s-Hertogenbosch", length_km: 18}
  - {from: "'s-Hertogenbosch", to: Enschede, p: 0.3}
  - {from: "'s-Hertogenbosch", to: Zwolle, p: 0.6}
