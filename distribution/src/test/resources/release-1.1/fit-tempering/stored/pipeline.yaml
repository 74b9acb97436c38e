# Written by Medley, beside: estimates.csv forecast.csv observations.csv notes.csv posterior.csv prior.csv predicted.csv summary.json report.html
parameters:
  rate:
    estimate:
      type: lognormal
      median: 0.5
      sigma: 0.5
model:
  type: equations
  derivatives:
    x: -rate*x
  parameters: {}
  definitions: {}
  bounds: {}
observations:
  file: ../decay.csv
  operator:
    type: identity
  error:
    type: gaussian
    variance: 0.01
ensemble:
  exact-moments: true
  time: 0
  mean: 5
  variance: 0.25
filter:
  type: auto
  former-rules: false
fit:
  draws: 100
  method: auto
  passes: 20
coordinates: adaptive
forecast:
  steps: 2
output:
  stride: 1
  every: 1
  quantiles: [0.05, 0.5, 0.95]
  derived:
    half_life: log(2)/rate
  members: false
  report: true
checkpoint:
  seconds: 10
seed: 1
repeats: 1
