# Written by Medley, beside: estimates.csv diagnostics.csv observations.csv predicted.csv notes.csv chosen.yaml summary.json report.html
model:
  type: equations
  derivatives:
    angle: speed
    speed: -sin(angle)
  parameters: {}
  definitions: {}
  bounds: {}
observations:
  file: ../swing.csv
  operator:
    type: select
    variables: [angle]
  error:
    type: gaussian
    variance: 0.0025
ensemble:
  size: 20
  exact-moments: true
  time: 0
  mean: [0.7, 0]
  variance: 0.04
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
