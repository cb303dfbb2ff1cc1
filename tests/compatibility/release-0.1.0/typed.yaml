name: campus
source: Delft
target: Enschede
defaults: {q: 0.9}
fiber: {attenuation_db_per_km: 0.18, efficiency: 0.8, length_scale: 0.2}
nodes:
  - {id: Zwolle, q: 0.7, lon: 6.09, lat: 52.51}
links:
  - {from: Delft, to: Zwolle, p: 0.42, channels: 2}
  - {from: Zwolle, to: Enschede, length_km: 78.7}
  - {from: Delft, to: "'s-Hertogenbosch", length_km: 90}
  - {from: "'s-Hertogenbosch", to: Enschede, p: 0.3}
  - {from: "'s-Hertogenbosch", to: Zwolle, p: 0.6}
