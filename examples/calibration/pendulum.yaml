# A pendulum of unknown length in gusts, which may swing over the top. Its angle is read in degrees.
title: Pendulum
model:
  type: equations
  derivatives: {angle: speed, speed: -9.81/length*sin(angle) - 0.1*speed}
  parameters: {length: {estimate: {mean: 1, sd: 0.2}, lower: 0}}
  noise: {variance: {speed: 0.25}}
observations:
  operator: {type: equations, values: {reading: angle*180/pi}}
  error: {type: gaussian, variance: 100}
  periods: {reading: 360}
twin: {interval: 0.25, cycles: 40}
ensemble: {mean: {angle: 1.5, speed: 0}, variance: {angle: 0.25, speed: 4}}
smoother: {lag: 5}
