ensemble: {files: "members/*.nc", fields: [heat]}
observations:
  file: stations.csv
  operator: {type: interpolate, at: {lat: lat, lon: lon}}
  error: {type: gaussian, variance: 0.09}
gate: 6
