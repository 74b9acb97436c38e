# Finished on the first 7 rows of its table. It estimates parameters with one bound and with two.
model:
  type: equations
  derivatives: {S: -beta*S*I/50000, I: beta*S*I/50000 - gamma*I}
  parameters:
    beta: {estimate: {mean: 0.7, sd: 0.25}, lower: 0}
    gamma: {estimate: {mean: 0.3, sd: 0.1}, lower: 0, upper: 1}
  bounds: {S: {lower: 0}, I: {lower: 0}}
  step: 0.25
observations:
  file: sick.csv
  time: date
  time-unit: days
  operator: {type: equations, values: {sick: I}}
  error: {type: lognormal, sigma: 0.15}
ensemble: {size: 40, mean: [49980, 20], variance: [0, 100]}
filter: etkf
forecast: {steps: 3}
