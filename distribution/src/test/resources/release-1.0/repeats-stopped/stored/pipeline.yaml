# Written by Medley, beside: estimates.csv diagnostics.csv observations.csv notes.csv truth.csv smoothed.csv summary.json report.html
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
  cycles: 10
  spinup: 2
  run-in: 300
ensemble:
  size: 60
  variance: 1
filter:
  type: etkf
  inflation: 1.05
  rotate: false
  recover: false
  steps: 1
smoother:
  lag: 2
output:
  stride: 1
  every: 1
  report: true
checkpoint:
  seconds: 0
seed: 7
repeats: 3
