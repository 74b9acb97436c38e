# Written by Medley, beside: estimates.csv smoothed.csv forecast.csv diagnostics.csv observations.csv predicted.csv notes.csv members.csv inputs.csv events.csv chosen.yaml summary.json report.html
by: town
model:
  type: equations
  derivatives:
    sick: 2 + cold - recovery*sick
    counted: 0.5*sick
  parameters:
    recovery:
      estimate:
        type: lognormal
        median: 0.3
        sigma: 0.2
  definitions: {}
  noise:
    variance:
      sick: 0.1*sick
  bounds:
    sick:
      lower: 0
    counted:
      lower: 0
inputs:
  file: ../../weather.csv
  time-unit: days
  columns: [cold]
  between: linear
  beyond: refuse
  gaps: refuse
events:
- at: ['2024-03-04T12:00']
  set:
    sick: sick + 2
- after: observation
  set:
    counted: 0
observations:
  file: ../../cases.csv
  time-unit: days
  operator:
    type: equations
    values:
      cases: counted
    definitions: {}
  error:
    type: poisson
ensemble:
  size: 20
  exact-moments: true
  time: 2024-03-01
  mean:
    sick: 8
    counted: 0
  variance:
    sick: 4
    counted: 0
filter:
  type: auto
  former-rules: false
coordinates: adaptive
smoother:
  lag: 2
forecast:
  steps: 2
output:
  stride: 1
  every: 1
  quantiles: [0.05, 0.95]
  derived:
    days_sick: 1/recovery
  members: true
  report: true
checkpoint:
  seconds: 10
seed: 1
repeats: 1
