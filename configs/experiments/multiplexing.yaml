# How much more SURFnet delivers from Delft to Enschede with more channels on every link.
name: Multiplexing on SURFnet
network: ../networks/surfnet.yaml
sweep:
  channels: [1, 2, 3, 4, 6, 8, 10, 15, 20]
method: auto
time_limit: 3
seed: 1
