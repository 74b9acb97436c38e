# Written by Medley, beside: estimates.csv diagnostics.csv observations.csv predicted.csv notes.csv stations.csv field-maps.csv chosen.yaml summary.json logs analysis.nc members report.html
model:
  type: files
  command: [sh, model.sh]
  template: ../case
  state: restart.nc
  parameters: {}
  stochastic: false
  retries: 2
  least-share: 0.8
observations:
  file: ../stations.csv
  operator:
    type: interpolate
    at:
      lat: lat
      lon: lon
  error:
    type: gaussian
    variance: 0.09
ensemble:
  exact-moments: true
  time: 0
  files: ../members/*.nc
  fields: [heat]
filter:
  type: auto
  former-rules: false
coordinates: adaptive
output:
  variables: [heat_1_2]
  stride: 1
  every: 1
  members: false
  report: true
checkpoint:
  seconds: 10
seed: 1
repeats: 1
