# The state is spatial and large for the ensemble, so each variable is analysed from the observations near it. Inflation and radius are learnt from the innovations.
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
  type: letkf
  taper: gaspari-cohn
  adapt: {}
  recover: true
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
