# Written by Medley, beside: results.csv summary.json report.html
model:
  type: lorenz63
  sigma: 10
  rho: 28
  beta: 2.6666666666666665
  step: 0.02
observations:
  operator:
    type: identity
  error:
    type: gaussian
    variance: 2
twin:
  interval: 0.1
  cycles: 15
  spinup: 2
  run-in: 10
ensemble:
  size: 20
  variance: 1
filter:
  type: auto
output:
  stride: 1
  every: 1
  report: true
checkpoint:
  seconds: 0
seed: 1
repeats: 2
sweep:
  ensemble.size: [20, 40]
  filter:
    Kalman:
      type: etkf
      inflation: 1
      rotate: false
      recover: false
      steps: 1
    Mixture:
      type: engmf
      covariance:
        type: bandwidth
        scale: 1
      tails: gaussian
      preserve-variance: false
