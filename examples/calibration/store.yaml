# Rain fills a store that drains faster when it is full, by an unknown recession. A gauge reads
# the outflow daily. The rain is synthetic.
title: Rain-driven store
inputs: {file: rain.csv, columns: rain, between: next}
model:
  type: equations
  definitions: {outflow: recession*store*sqrt(store/50)}
  derivatives: {store: rain - outflow}
  parameters: {recession: {estimate: {mean: 0.1, sd: 0.04}, lower: 0}}
  noise: {variance: {store: (0.05*store)^2}}
  bounds: {store: {lower: 0}}
observations:
  operator: {type: equations, values: {flow: outflow}}
  error: {type: lognormal, sigma: 0.1}
twin: {interval: 1, cycles: 60}
ensemble: {mean: 40, variance: 225}
smoother: {lag: 5}
