parameters: {rate: {estimate: {type: lognormal, median: 0.5, sigma: 0.5}}}
model: {type: equations, derivatives: {x: -rate*x}, noise: {variance: 0.002*x^2}}
observations: {file: decay.csv, error: {type: gaussian, variance: 0.01}}
ensemble: {time: 0, mean: 5, variance: 0.25}
output: {derived: {half_life: log(2)/rate}}
forecast: {steps: 2}
fit: {draws: 100, particles: 600}
