# The set-up of lorenz96-etkf.yaml, observed every 0.2, for the smoother of Bocquet and Sakov (2014).
# Expected rmse_time_mean: 0.29 (the best that DAPPER lists is 0.31)
title: Lorenz '96 observed every 0.2, IEnKS
model: {type: lorenz96, size: 40, forcing: 8, step: 0.05}
observations:
  error: {type: gaussian, variance: 1}
twin: {interval: 0.2, cycles: 5000, spinup: 100}
ensemble:
  size: 20
  mean: [1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
         0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]
  variance: 0.001
filter: {type: ienks, lag: 4, tolerance: 0.25}
