# Written by Medley, beside: estimates.csv diagnostics.csv observations.csv predicted.csv notes.csv summary.json report.html
model:
  type: equations
  derivatives:
    angle: speed
    speed: -sin(angle)
  parameters: {}
  definitions: {}
  bounds: {}
observations:
  file: ../../swing.csv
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
  type: ienks
  lag: 3
  forecasts: 40
  iterations: 10
  tolerance: 0.05
  localize: false
  taper: gaspari-cohn
  adapt:
    optimizer:
      type: adam
      learning-rate: 0.02
      beta1: 0
      beta2: 0.99
      epsilon: 1e-8
    priors: {}
    bridge-gaps: true
  recover: true
  patience: 0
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
