# The two routing policies beside the optimum on the paper's networks, from every snapshot.
name: Policies on the paper's networks
network:
  - ../networks/five-node.yaml
  - ../networks/abilene.yaml
  - ../networks/abilene-x2.yaml
  - ../networks/nsfnet.yaml
  - ../networks/surfnet.yaml
sweep:
  policy: [optimal, greedy, local]
method: exact
