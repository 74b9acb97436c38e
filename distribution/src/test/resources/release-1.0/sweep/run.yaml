# Stopped when some of its cases had finished, one was under way and the rest had not begun.
model: lorenz63
observations: {error: {type: gaussian, variance: 2}}
twin: {interval: 0.1, cycles: 15, spinup: 2, run-in: 10}
ensemble: {size: 20, variance: 1}
repeats: 2
sweep:
  ensemble.size: [20, 40]
  filter: {Kalman: etkf, Mixture: engmf}
checkpoint: {seconds: 0}
