# Finished on the first 8 rows of both tables, one of which needs a format.
model: {type: linear, variables: [level], transition: [[1]], noise: {variance: 0.6}}
observations:
  file: gauge.csv
  time: Tag
  time-unit: days
  columns: [Pegel]
  format: {delimiter: semicolon, decimal: comma, date: day-first, missing: [-999]}
  error: {type: gaussian, variance: 0.25}
truth: {file: truth.csv, columns: {level: true level}}
ensemble: {size: 20, mean: 10, variance: 1}
filter: enkf
spinup: 1
gate: 5
