# Written by Medley, beside: estimates.csv diagnostics.csv observations.csv notes.csv smoothed.csv forecast.csv chosen.yaml summary.json report.html
model:
  type: equations
  derivatives:
    prey: 0.6*prey - 0.03*prey*hunters
    hunters: 0.025*prey*hunters - 0.75*hunters
  parameters: {}
  definitions: {}
  step: 0.01
  noise:
    variance: 0.5
  bounds: {}
observations:
  file: ../prey.csv
  operator:
    type: equations
    values:
      prey: prey
    definitions: {}
  error:
    type: gaussian
    variance: 4
ensemble:
  size: 30
  mean: [30, 12]
  variance: 4
filter:
  type: auto
smoother:
  lag: 2
forecast:
  steps: 2
output:
  stride: 1
  every: 1
  report: true
checkpoint:
  seconds: 10
seed: 1
repeats: 1
