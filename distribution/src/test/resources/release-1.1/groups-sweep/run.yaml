by: town
inputs: {file: weather.csv, time-unit: days, columns: [cold], between: linear}
model:
  type: equations
  derivatives: {sick: 2 + cold - recovery*sick, counted: 0.5*sick}
  parameters: {recovery: {estimate: {type: lognormal, median: 0.3, sigma: 0.2}}}
  noise: {variance: {sick: 0.1*sick}}
  bounds: {sick: {lower: 0}, counted: {lower: 0}}
events:
  - {at: [2024-03-04T12:00], set: {sick: sick + 2}}
  - {after: observation, set: {counted: 0}}
observations: {file: cases.csv, time-unit: days, operator: {type: equations, values: {cases: counted}}, error: poisson}
ensemble: {size: 20, time: 2024-03-01, mean: {sick: 8, counted: 0}, variance: {sick: 4, counted: 0}}
sweep: {filter: [etkf, sir]}
