# A culture grows at an unknown rate to an unknown capacity. Early readings are lost in their error.
title: Logistic growth
model:
  type: equations
  derivatives: {cells: rate*cells*(1 - cells/capacity)}
  parameters:
    rate: {estimate: {mean: 0.4, sd: 0.15}, lower: 0}
    capacity: {estimate: {mean: 100, sd: 30}, lower: 0}
  bounds: {cells: {lower: 0}}
observations:
  error: {type: gaussian, variance: 25}
twin: {interval: 1, cycles: 30}
ensemble: {mean: 5, variance: 4}
