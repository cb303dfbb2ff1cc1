version: 1
name: campus
network: network.yaml
sweep:
  method: [exact, most-likely, sample]
  policy: [optimal, local]
samples: 2000
snapshots: 12
seed: 7
