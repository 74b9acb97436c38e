# Stopped part-way, while the filter was learning its bandwidth and radius.
model: {type: lorenz96, size: 8}
observations: {error: {type: gaussian, variance: 1}}
twin: {interval: 0.05, cycles: 12, run-in: 20}
ensemble: {size: 10, variance: 1}
filter:
  type: engmf
  covariance: {type: localization, radius: 2}
  adapt: {optimizer: adam, priors: {bandwidth: rayleigh}}
output: {stride: 4}
checkpoint: {seconds: 0}
