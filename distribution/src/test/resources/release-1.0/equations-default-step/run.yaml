# Finished on the first 8 rows of its table. The model has no step, and the filter is auto's.
model:
  type: equations
  derivatives: {prey: 0.6*prey - 0.03*prey*hunters, hunters: 0.025*prey*hunters - 0.75*hunters}
  noise: {variance: 0.5}
observations:
  file: prey.csv
  operator: {type: equations, values: {prey: prey}}
  error: {type: gaussian, variance: 4}
ensemble: {size: 30, mean: [30, 12], variance: 4}
smoother: {lag: 2}
forecast: {steps: 2}
