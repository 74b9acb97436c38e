# Written by Medley, beside: results.csv summary.json report.html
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
output:
  stride: 1
  every: 1
  members: false
  report: true
checkpoint:
  seconds: 10
seed: 1
repeats: 1
sweep:
  filter:
    etkf:
      type: etkf
      inflation: 1
      rotate: false
      recover: false
      patience: 0
      keep-regressions: true
      steps: 1
      temper: false
      rotate-sparingly: true
    sir:
      type: sir
      rejuvenation: 0
      resampler:
        type: systematic
      threshold: 1
