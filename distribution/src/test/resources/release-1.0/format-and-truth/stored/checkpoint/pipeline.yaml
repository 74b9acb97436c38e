# Written by Medley, beside: estimates.csv diagnostics.csv observations.csv notes.csv truth.csv rejected.csv summary.json report.html
model:
  type: linear
  variables: [level]
  transition:
  - [1]
  noise:
    variance: 0.6
  bounds: {}
observations:
  file: ../../gauge.csv
  time: Tag
  time-unit: days
  columns: [Pegel]
  format:
    delimiter: semicolon
    decimal: comma
    date: day-first
    missing: [-999]
  operator:
    type: identity
  error:
    type: gaussian
    variance: 0.25
ensemble:
  size: 20
  mean: 10
  variance: 1
filter:
  type: enkf
  taper: gaussian
  inflation: 1
  recover: false
  steps: 1
truth:
  file: ../../truth.csv
  columns:
    level: true level
spinup: 1
gate: 5
output:
  stride: 1
  every: 1
  report: true
checkpoint:
  seconds: 10
seed: 1
repeats: 1
