# Finished on the first 6 rows of its table. Its members come from a file, and it has two sensors.
model: {type: equations, derivatives: {x: v, v: 0}, noise: {variance: [0, 0.01]}, step: 0.5}
observations:
  - {file: positions.csv, operator: {type: equations, values: {position: x}}, error: {type: gaussian, variance: 0.09}}
  - {file: positions.csv, operator: {type: equations, values: {speed: v}}, error: {type: gaussian, variance: 0.04}}
ensemble: {file: members.csv, time: 0}
filter: {type: sir, rejuvenation: 0.2}
