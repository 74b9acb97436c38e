# An outbreak among 10,000 people with unknown rates, from a count of the sick every second day.
title: Epidemic
model:
  type: equations
  definitions: {infections: beta*S*I/10000}
  derivatives: {S: -infections, I: infections - gamma*I, R: gamma*I}
  parameters:
    beta: {estimate: {mean: 0.5, sd: 0.12}, lower: 0}
    gamma: {estimate: {mean: 0.2, sd: 0.05}, lower: 0}
  bounds: {S: {lower: 0}, I: {lower: 0}, R: {lower: 0}}
observations:
  operator: {type: equations, values: {sick: I}}
  error: {type: lognormal, sigma: 0.2}
twin: {interval: 2, cycles: 30}
ensemble: {mean: {S: 9980, I: 20, R: 0}, variance: 0}
