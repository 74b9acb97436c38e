# Stopped in the second of three repeats.
model: lorenz63
observations: {error: {type: gaussian, variance: 2}}
twin: {interval: 0.1, cycles: 10, spinup: 2, run-in: 300}
ensemble: {size: 60, variance: 1}
filter: {type: etkf, inflation: 1.05}
smoother: {lag: 2}
repeats: 3
seed: 7
checkpoint: {seconds: 0}
