# Lotka and Volterra's model of the hare and lynx counts. Its data lies beside the checkout.
parameters:
  alpha: {estimate: {type: normal, mean: 1, sd: 0.5}, lower: 0}
  beta: {estimate: {type: normal, mean: 0.05, sd: 0.05}, lower: 0}
  gamma: {estimate: {type: normal, mean: 1, sd: 0.5}, lower: 0}
  delta: {estimate: {type: normal, mean: 0.05, sd: 0.05}, lower: 0}
model:
  type: equations
  derivatives: {hare: (alpha - beta*lynx)*hare, lynx: (delta*hare - gamma)*lynx}
observations:
  file: ../../shared/data/hare_lynx.csv
  error:
    type: lognormal
    sigma: [&sigma {estimate: {type: lognormal, median: 0.36787944, sigma: 1}}, *sigma]
ensemble:
  mean: {hare: &start {estimate: {type: lognormal, median: 10, sigma: 1}}, lynx: *start}
  variance: 0
