# The secret-key rate over one fibre against its length, with 0 to 7 repeaters, beside the most that
# direct transmission can give. The device's figures are illustrations, and those of no real one.
name: When repeaters beat direct transmission
network:
  chain: {repeaters: 0, total_km: 100}
  fiber: {efficiency: 0.8, heralding: double-click}
  defaults: {q: 0.95, swap_quality: 0.998, fidelity: 0.995, memories: 8}
set: {measure: bb84, slots: 500, coherence: 10s, slot_time: auto}
sweep:
  chain.total_km: {from: 50, to: 800, step: 50}
  chain.repeaters: {from: 0, to: 7, step: 1}
figures:
  - {x: chain.total_km, lines: chain.repeaters, log: true, ceilings: direct}
method: auto
gap: 2%
time_limit: 1
seed: 1
