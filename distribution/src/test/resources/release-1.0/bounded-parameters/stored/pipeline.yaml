# Written by Medley, beside: estimates.csv diagnostics.csv observations.csv notes.csv forecast.csv summary.json report.html
model:
  type: equations
  derivatives:
    S: -beta*S*I/50000
    I: beta*S*I/50000 - gamma*I
  parameters:
    beta:
      estimate:
        mean: 0.7
        sd: 0.25
      lower: 0
    gamma:
      estimate:
        mean: 0.3
        sd: 0.1
      lower: 0
      upper: 1
  definitions: {}
  step: 0.25
  bounds:
    S:
      lower: 0
    I:
      lower: 0
observations:
  file: ../sick.csv
  time: date
  time-unit: days
  operator:
    type: equations
    values:
      sick: I
    definitions: {}
  error:
    type: lognormal
    sigma: 0.15
ensemble:
  size: 40
  mean: [49980, 20]
  variance: [0, 100]
filter:
  type: etkf
  inflation: 1
  rotate: false
  recover: false
  steps: 1
forecast:
  steps: 3
output:
  stride: 1
  every: 1
  report: true
checkpoint:
  seconds: 10
seed: 1
repeats: 1
