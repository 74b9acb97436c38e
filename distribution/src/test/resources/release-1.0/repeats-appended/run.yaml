# Three repeats that finished on the first 6 rows of their table.
model: {type: linear, variables: [level], transition: [[1]], noise: {variance: 0.6}}
observations: {file: gauge.csv, error: {type: gaussian, variance: 0.25}}
ensemble: {size: 10, mean: 10, variance: 1}
filter: etkf
forecast: {steps: 1}
repeats: 3
