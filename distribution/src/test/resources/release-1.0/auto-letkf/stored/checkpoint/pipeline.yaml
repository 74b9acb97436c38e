# Written by Medley, beside: estimates.csv diagnostics.csv observations.csv notes.csv truth.csv chosen.yaml summary.json report.html
model:
  type: lorenz96
  size: 52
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
  cycles: 8
  spinup: 0
  run-in: 10
ensemble: {}
filter:
  type: auto
output:
  stride: 13
  every: 1
  report: true
checkpoint:
  seconds: 0
seed: 1
repeats: 1
