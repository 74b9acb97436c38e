# Stopped part-way. With no filter and no size, auto chose a contest among 100 members.
model: lorenz63
observations: {error: {type: gaussian, variance: 2}}
twin: {interval: 0.1, cycles: 16, spinup: 2, run-in: 10}
checkpoint: {seconds: 0}
