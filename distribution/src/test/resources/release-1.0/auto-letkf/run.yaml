# Stopped part-way. With no filter and no size, auto chose an adaptive letkf with 100 members.
model: {type: lorenz96, size: 52}
observations: {error: {type: gaussian, variance: 1}}
twin: {interval: 0.05, cycles: 8, run-in: 10}
output: {stride: 13}
checkpoint: {seconds: 0}
