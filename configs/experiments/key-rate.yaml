# The secret-key rate of SURFnet from Delft to Enschede, as its links' pairs get better. A slot
# lasts a millisecond, so results.csv also has secret bits per second.
name: The key rate of SURFnet
network: ../networks/surfnet.yaml
set: {swap_quality: 0.998, slot_time: 0.001}
sweep:
  fidelity: {from: 0.975, to: 1, step: 0.0025}
  measure: [bb84, six-state]
method: auto
time_limit: 2
seed: 1
