# This best predicts readings that were left out in turn.
ensemble:
  files: ../members/*.nc
  fields: [heat]
  bounds: {}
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
filter:
  type: letkf
  taper: gaspari-cohn
  radius: 270
gate: 6
output:
  report: true
seed: 1
