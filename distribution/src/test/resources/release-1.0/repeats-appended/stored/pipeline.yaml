# Written by Medley, beside: estimates.csv diagnostics.csv observations.csv notes.csv forecast.csv summary.json report.html
model:
  type: linear
  variables: [level]
  transition:
  - [1]
  noise:
    variance: 0.6
  bounds: {}
observations:
  file: ../gauge.csv
  operator:
    type: identity
  error:
    type: gaussian
    variance: 0.25
ensemble:
  size: 10
  mean: 10
  variance: 1
filter:
  type: etkf
  inflation: 1
  rotate: false
  recover: false
  steps: 1
forecast:
  steps: 1
output:
  stride: 1
  every: 1
  report: true
checkpoint:
  seconds: 10
seed: 1
repeats: 3
