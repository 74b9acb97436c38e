# Cycles a shallow-water program in windows. It needs Python with NumPy and netCDF4.
#   ./medley run examples/shallow-water/cycle.yaml --allow-external
# simulate.py simulated the members and the readings; truth.nc has the true height.
title: Shallow water with two readings an hour
model:
  type: files
  command: [python3, water.py, "${from}", "${to}"]
  template: case
  state: restart.nc
  history: history.nc
ensemble:
  files: "members/*.nc"
  fields: [h, u, v]
  time: 0
  periods: {x: 1600, y: 1600}
window: 6
observations:
  file: readings.csv
  operator: {type: interpolate, field: h, at: {x: x, y: y}}
  error: {type: gaussian, variance: 4}
