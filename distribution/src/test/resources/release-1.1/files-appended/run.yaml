model: {type: files, command: [sh, model.sh], template: case, state: restart.nc}
ensemble: {files: "members/*.nc", fields: [heat], time: 0}
observations:
  file: stations.csv
  operator: {type: interpolate, at: {lat: lat, lon: lon}}
  error: {type: gaussian, variance: 0.09}
output: {variables: [heat_1_2]}
