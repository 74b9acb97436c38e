# A tablet every 12 hours, and the drug's concentration in the blood every 2. The patient's
# absorption, clearance and volume are unknown.
title: Two-compartment drug
model:
  type: equations
  derivatives:
    gut: -ka*gut
    blood: ka*gut - clearance/volume*blood - 0.3*blood + 0.15*tissue
    tissue: 0.3*blood - 0.15*tissue
  parameters:
    ka: {estimate: {mean: 1, sd: 0.4}, lower: 0}
    clearance: {estimate: {mean: 4, sd: 1.5}, lower: 0}
    volume: {estimate: {mean: 30, sd: 8}, lower: 0}
  bounds: {gut: {lower: 0}, blood: {lower: 0}, tissue: {lower: 0}}
events: {every: 12, set: {gut: gut + 100}}
observations:
  operator: {type: equations, values: {concentration: blood/volume}}
  error: {type: lognormal, sigma: 0.15}
twin: {interval: 2, cycles: 24}
ensemble: {mean: 0, variance: 0}
