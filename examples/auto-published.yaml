# `filter: auto` on problems whose best published scores come from running the model again.
# docs/evidence.md#the-default-filter has some of the results.
title: Auto beside the best published scores
model: lorenz96
observations: {error: {type: gaussian, variance: 1}}
twin: {interval: 0.05, cycles: 3000, spinup: 400}
ensemble: {variance: 0.001}
seed: 2029
repeats: 8
cases:
  - label: "Benchmark '63"
    set:
      <<: &standard63
        model: {type: lorenz63, step: 0.01}
        observations.error.variance: 2
        twin: {interval: 0.25, cycles: 2000, spinup: 64}
        ensemble.variance: 2
      ensemble.size: 10
  - {label: "Benchmark '63", set: {<<: *standard63, ensemble.size: 800}}
  - {label: "Benchmark '96", set: {ensemble.size: 24}}
  - {label: "'96 every 0.2", set: {twin: {interval: 0.2, cycles: 1100, spinup: 100}, ensemble.size: 20}}
  - {label: "'96 every 0.6", set: {twin: {interval: 0.6, cycles: 600, spinup: 100}, ensemble.size: 25}}
  - label: "'96, half observed every 0.4"
    set:
      model.step: 0.02
      observations: {operator: {type: select, every: 2}, error: {type: gaussian, variance: 0.5}}
      twin: {interval: 0.4, cycles: 600, spinup: 100}
      ensemble.size: 40
  - label: "Paper '96"
    set:
      <<: &paper96
        observations: {operator: {type: power, exponent: 5}, error: {type: gaussian, variance: 0.25}}
        twin: {interval: 0.2, cycles: 1100, spinup: 100}
        ensemble.variance: 1
      ensemble.size: 10
  - {label: "Paper '96", set: {<<: *paper96, ensemble.size: 20}}
  - label: "Paper '63"
    set:
      model: {type: lorenz63, step: 0.02}
      observations.operator: {type: distance, from: [8.485281, 8.485281, 27]}
      twin: {interval: 0.5, cycles: 5500, spinup: 500}
      ensemble: {size: 25, variance: 1}
