# How long SURFnet's links should gather pairs before the swaps. A longer block lets more pairs meet,
# until the first of them are lost while they wait. So each lifetime has a best block length.
name: The best block length on SURFnet
network: ../networks/surfnet.yaml
sweep:
  lifetime: [3, 10, 30, 100]
  slots: {from: 1, to: 300, steps: 12, scale: log}
method: auto
gap: 1%
time_limit: 1
seed: 1
