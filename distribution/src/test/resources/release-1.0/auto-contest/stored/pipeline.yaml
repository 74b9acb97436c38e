# Written by Medley, beside: estimates.csv diagnostics.csv observations.csv notes.csv truth.csv chosen.yaml summary.json report.html
model:
  type: lorenz63
  sigma: 10
  rho: 28
  beta: 2.6666666666666665
  step: 0.02
observations:
  operator:
    type: identity
  error:
    type: gaussian
    variance: 2
twin:
  interval: 0.1
  cycles: 16
  spinup: 2
  run-in: 10
ensemble: {}
filter:
  type: auto
output:
  stride: 1
  every: 1
  report: true
checkpoint:
  seconds: 0
seed: 1
repeats: 1
