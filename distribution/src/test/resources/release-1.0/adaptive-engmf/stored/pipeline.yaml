# Written by Medley, beside: estimates.csv diagnostics.csv observations.csv notes.csv truth.csv summary.json report.html
model:
  type: lorenz96
  size: 8
  forcing: 8
  step: 0.05
observations:
  operator:
    type: identity
  error:
    type: gaussian
    variance: 1
twin:
  interval: 0.05
  cycles: 12
  spinup: 0
  run-in: 20
ensemble:
  size: 10
  variance: 1
filter:
  type: engmf
  covariance:
    type: localization
    radius: 2
    taper: gaussian
    scale: 1
  adapt:
    optimizer:
      type: adam
      learning-rate: 0.03
      beta1: 0.9
      beta2: 0.999
      epsilon: 1e-8
    priors:
      bandwidth:
        type: rayleigh
    iterations: 1
    steps: 1
  tails: gaussian
  preserve-variance: false
output:
  stride: 4
  every: 1
  report: true
checkpoint:
  seconds: 0
seed: 1
repeats: 1
