# The capacity between every two nodes of SURFnet, as a map.
name: All pairs of SURFnet
network: ../networks/surfnet.yaml
set: {q: 0.9}
sweep:
  pairs: all
figures:
  - {kind: map}
  - {x: distance_km}
method: exact
