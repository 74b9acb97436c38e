# Written by Medley, beside: members analysis.nc stations.csv field-maps.csv rejected.csv stderr summary.json chosen.yaml report.html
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
  type: auto
  former-rules: false
gate: 6
output:
  report: true
seed: 1
