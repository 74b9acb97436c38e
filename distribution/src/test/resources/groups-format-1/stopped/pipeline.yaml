# Written by Medley, beside: estimates.csv diagnostics.csv observations.csv predicted.csv notes.csv summary.json report.html
by: gauge
model:
  type: equations
  map:
    level: 0.9*level
  reactions: {}
  counts: false
  parameters: {}
  definitions: {}
  exponential: true
  noise:
    variance: 1
  bounds: {}
observations:
  file: ../gauges.csv
  operator:
    type: identity
  error:
    type: gaussian
    variance: 1
ensemble:
  size: 20
  exact-moments: true
  time: 0
  mean: 0
  variance: 4
filter:
  type: etkf
  inflation: 1
  rotate: false
  recover: false
  patience: 0
  keep-regressions: true
  steps: 1
  temper: false
  rotate-sparingly: true
convergence: {}
coordinates: adaptive
output:
  stride: 1
  every: 1
  members: false
  report: false
checkpoint:
  seconds: 10
seed: 1
repeats: 1
