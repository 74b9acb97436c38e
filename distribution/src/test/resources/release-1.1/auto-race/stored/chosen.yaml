# The ensemble spans the state, so the Kalman update is global. Its inflation is learnt from the innovations. The state is small, so a mixture filter takes over whenever it predicts the observations better. A smoother, which runs the model again, is tried now and then, and takes over if its forecasts prove better.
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
  type: race
  filter:
    type: contest
    first:
      type: etkf
      inflation: 1.05
      rotate: true
      adapt: {}
      recover: true
    second:
      type: engmf
      covariance: neighbours
      tails: heavy
      match-moments: true
  rivals:
  - type: ienks
    forecasts: 43
  - engms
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
