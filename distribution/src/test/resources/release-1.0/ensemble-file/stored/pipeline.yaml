# Written by Medley, beside: estimates.csv diagnostics.csv observations.csv notes.csv summary.json report.html
model:
  type: equations
  derivatives:
    x: v
    v: 0
  parameters: {}
  definitions: {}
  step: 0.5
  noise:
    variance: [0, 0.01]
  bounds: {}
observations:
- file: ../positions.csv
  operator:
    type: equations
    values:
      position: x
    definitions: {}
  error:
    type: gaussian
    variance: 0.09
- file: ../positions.csv
  operator:
    type: equations
    values:
      speed: v
    definitions: {}
  error:
    type: gaussian
    variance: 0.04
ensemble:
  time: 0
  file: ../members.csv
filter:
  type: sir
  rejuvenation: 0.2
  resampler:
    type: systematic
  threshold: 1
output:
  stride: 1
  every: 1
  report: true
checkpoint:
  seconds: 10
seed: 1
repeats: 1
