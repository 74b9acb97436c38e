# 100,000 variables, all observed, with 20 members. It runs with JAVA_OPTS=-Xmx120m.
title: Lorenz '96 with 100,000 variables
model: {type: lorenz96, size: 100000}
observations: {error: {type: gaussian, variance: 1}}
twin: {interval: 0.05, cycles: 50, spinup: 30}
ensemble: {size: 20}
filter: {type: letkf, radius: 4, inflation: 1.04}
output: {stride: 1000}
