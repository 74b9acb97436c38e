# A ship on a dog-leg course reads the range and bearing of a boat, in metres, seconds and degrees.
title: Tracking from a ship
inputs: {file: ship.csv, columns: [ship_x, ship_y], between: linear}
model:
  type: equations
  derivatives: {x: vx, y: vy, vx: 0, vy: 0}
  noise: {variance: {vx: 0.01, vy: 0.01}}
observations:
  operator:
    type: equations
    values:
      range: hypot(x - ship_x, y - ship_y)
      bearing: atan2(y - ship_y, x - ship_x) * 180/pi
  error: {type: gaussian, variance: [400, 4]}
  periods: {bearing: 360}
twin: {interval: 5, cycles: 40}
ensemble: {mean: [-1000, 0, 0, 0], variance: [40000, 40000, 9, 9]}
smoother: {lag: 10}
