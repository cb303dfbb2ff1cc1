# The networks of the paper (arXiv:2307.04477), each with its exact capacity.
name: The paper's networks
network:
  - ../networks/five-node.yaml
  - ../networks/abilene.yaml
  - ../networks/abilene-x2.yaml
  - ../networks/nsfnet.yaml
  - ../networks/surfnet.yaml
method: exact
