title: R0 from a table of counts (synthetic data)
parameters:
  R0: {estimate: {type: lognormal, median: 2, sigma: 0.5}}
  days: {estimate: {type: lognormal, median: 4, sigma: 0.5}}     # how long someone is sick
  first: {estimate: {type: lognormal, median: 20, sigma: 1}}     # the sick on the first day
  dispersion: {estimate: {type: exponential, mean: 0.1}}         # how much the counts scatter
model:
  type: equations
  derivatives: {S: -R0/days*S*I/50000, I: R0/days*S*I/50000 - I/days}
observations:
  file: data/epidemic.csv
  time: date
  time-unit: days
  operator: {type: equations, values: {sick: I}}
  error: {type: negative-binomial, dispersion: dispersion}
ensemble: {mean: {S: 49980, I: first}, variance: 0}
forecast: {steps: 30}
