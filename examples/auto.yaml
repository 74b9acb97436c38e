# `filter: auto` beside filters that were tuned for each problem. docs/evidence.md#the-default-filter has some of the results.
title: Auto beside tuned filters
model: lorenz96
observations: {error: {type: gaussian, variance: 1}}
twin: {interval: 0.05, cycles: 3000, spinup: 400}
seed: 2027
repeats: 8
cases:
  # The paper's Lorenz '63, against the best of its filters at each size.
  - label: "Paper '63, auto"
    set:
      <<: &paper63
        model: {type: lorenz63, step: 0.02}
        observations.operator: {type: distance, from: [8.485281, 8.485281, 27]}
        twin: {interval: 0.5, cycles: 5500, spinup: 500}
      ensemble.size: 25
      filter: auto
  - {label: "Paper '63, tuned", set: {<<: *paper63, ensemble.size: 25, filter: {type: engmf, adapt: {optimizer: newton, priors: {bandwidth: rayleigh}, iterations: 5}}}}
  - {label: "Paper '63, auto", set: {<<: *paper63, ensemble.size: 100, filter: auto}}
  - {label: "Paper '63, tuned", set: {<<: *paper63, ensemble.size: 100, filter: {type: engmf, adapt: {optimizer: newton, priors: {bandwidth: rayleigh}, iterations: 5}}}}
  - {label: "Paper '63, auto", set: {<<: *paper63, ensemble.size: 500, filter: auto}}
  - {label: "Paper '63, tuned", set: {<<: *paper63, ensemble.size: 500, filter: {type: engmf, covariance: {type: bandwidth, scale: 0.3}}}}
  # The paper's Lorenz '96.
  - label: "Paper '96, auto"
    set:
      <<: &paper96
        observations: {operator: {type: power, exponent: 5}, error: {type: gaussian, variance: 0.25}}
        twin: {interval: 0.2, cycles: 1100, spinup: 100}
      ensemble.size: 5
      filter: auto
  - {label: "Paper '96, tuned", set: {<<: *paper96, ensemble.size: 5, filter: {type: letkf, taper: gaspari-cohn, radius: 2.7, inflation: 1.3}}}
  - {label: "Paper '96, auto", set: {<<: *paper96, ensemble.size: 10, filter: auto}}
  - {label: "Paper '96, tuned", set: {<<: *paper96, ensemble.size: 10, filter: {type: letkf, taper: gaspari-cohn, radius: 5.5, inflation: 1.17}}}
  - {label: "Paper '96, auto", set: {<<: *paper96, ensemble.size: 20, filter: auto}}
  - {label: "Paper '96, tuned", set: {<<: *paper96, ensemble.size: 20, filter: {type: letkf, taper: gaspari-cohn, radius: 9, inflation: 1.05}}}
  # The published benchmarks.
  - label: "Benchmark '96, auto"
    set:
      <<: &standard96
        ensemble.variance: 0.001
      ensemble.size: 7
      filter: auto
  - {label: "Benchmark '96, tuned", set: {<<: *standard96, ensemble.size: 7, filter: {type: letkf, taper: gaspari-cohn, radius: 7.28, inflation: 1.04, rotate: true}}}
  - {label: "Benchmark '96, auto", set: {<<: *standard96, ensemble.size: 24, filter: auto}}
  - {label: "Benchmark '96, tuned", set: {<<: *standard96, ensemble.size: 24, filter: {type: etkf, inflation: 1.02, rotate: true}}}
  - {label: "Benchmark '96, auto", set: {<<: *standard96, ensemble.size: 40, filter: auto}}
  - {label: "Benchmark '96, tuned", set: {<<: *standard96, ensemble.size: 40, filter: {type: enkf, inflation: 1.06}}}
  - label: "Benchmark '63, auto"
    set:
      <<: &standard63
        model: {type: lorenz63, step: 0.01}
        observations.error.variance: 2
        twin: {interval: 0.25, cycles: 3000, spinup: 64}
        ensemble.variance: 2
      ensemble.size: 10
      filter: auto
  - {label: "Benchmark '63, tuned", set: {<<: *standard63, ensemble.size: 10, filter: {type: etkf, inflation: 1.02, rotate: true}}}
  - {label: "Benchmark '63, auto", set: {<<: *standard63, ensemble.size: 100, filter: auto}}
  - {label: "Benchmark '63, tuned", set: {<<: *standard63, ensemble.size: 100, filter: {type: enkf, inflation: 1.01}}}
  - label: "Kuramoto-Sivashinsky, auto"
    set:
      <<: &flame
        model: kuramoto-sivashinsky
        twin: {interval: 1, cycles: 4000, spinup: 2000}
        ensemble.variance: 0.001
      ensemble.size: 6
      filter: auto
  - {label: "Kuramoto-Sivashinsky, tuned", set: {<<: *flame, ensemble.size: 6, filter: {type: letkf, taper: gaspari-cohn, radius: 25, inflation: 1.06, rotate: true}}}
  - {label: "Kuramoto-Sivashinsky, auto", set: {<<: *flame, ensemble.size: 20, filter: auto}}
  - {label: "Kuramoto-Sivashinsky, tuned", set: {<<: *flame, ensemble.size: 20, filter: {type: etkf, inflation: 1.03, rotate: true}}}
  # Against the best cell of a sweep over inflation and radius.
  - label: "Half observed, auto"
    set:
      <<: &half
        observations.operator: {type: select, every: 2}
      ensemble.size: 10
      filter: auto
  - {label: "Half observed, tuned", set: {<<: *half, ensemble.size: 10, filter: {type: letkf, taper: gaspari-cohn, radius: 8, inflation: 1.03}}}
  - label: "Wrong forcing, auto"
    set:
      <<: &wrong
        model.forcing: 7
        twin.model: {forcing: 8}
      ensemble.size: 10
      filter: auto
  - {label: "Wrong forcing, tuned", set: {<<: *wrong, ensemble.size: 10, filter: {type: letkf, taper: gaspari-cohn, radius: 4, inflation: 1.15}}}
