# Hares and lynxes, both counted once a year with an error of a quarter. Two rates are unknown.
title: Predator and prey
model:
  type: equations
  derivatives: {hares: birth*hares - 0.028*hares*lynxes, lynxes: 0.024*hares*lynxes - death*lynxes}
  parameters:
    birth: {estimate: {mean: 0.55, sd: 0.1}, lower: 0}
    death: {estimate: {mean: 0.8, sd: 0.15}, lower: 0}
  noise: {variance: {hares: (0.05*hares)^2, lynxes: (0.05*lynxes)^2}}
  bounds: {hares: {lower: 0}, lynxes: {lower: 0}}
observations:
  error: {type: lognormal, sigma: 0.25}
twin: {interval: 1, cycles: 30}
ensemble: {mean: {hares: 33, lynxes: 6}, variance: {hares: 64, lynxes: 4}}
