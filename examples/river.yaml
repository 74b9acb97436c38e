# Tomorrow's flow of a river, from today's gauge and tomorrow's weather. docs/river.md explains each
# part. The data is synthetic: data/weather-twin.yaml made the weather, and says how the flow was made.
title: A river with snow (synthetic data)
inputs:
  file: data/river-weather.csv
  time: date
  time-unit: days
  columns: [precipitation, tmax, tmin, daylight]     # mm a day, degrees Celsius, seconds
  between: next                                      # a day's weather leads to that day's flow
parameters:
  thaw: -1.13          # degrees above which snow melts
  melting: 2.22        # mm a day for each degree above that
  evaporating: 3.91    # mm from wet soil in 24 hours of daylight at 0 degrees
  capacity: 256        # mm that the soil can hold
  shape: 2.32          # how steeply runoff rises with wetness
  quick: 0.695         # the share of runoff that takes the fast way
  k_fast: 0.546        # the share of each store that leaves it in a day
  k_slow: 0.016
  k_river: 0.195
  wander: 0.1          # the model's daily error, as a share of the river's store
model:
  type: equations
  definitions:
    temperature: (tmax + tmin)/2
    snowfall: precipitation*min(1, max(0, (thaw + 2 - temperature)/4))
    melt: min(snow, melting*max(0, temperature - thaw))
    water: precipitation - snowfall + melt
    wetness: min(1, soil/capacity)
    runoff: water*wetness^shape
    evaporation: evaporating*daylight/86400*exp(0.062*temperature)*wetness
    inflow: k_fast*(fast + quick*runoff) + k_slow*slow
  map:                                               # five stores, in mm
    snow: snow + snowfall - melt
    soil: soil + water - runoff - evaporation
    fast: (1 - k_fast)*(fast + quick*runoff)
    slow: (1 - k_slow)*slow + (1 - quick)*runoff
    river: (1 - k_river)*river + inflow
  noise:
    variance:
      snow: (0.3*wander*snow)^2
      soil: (0.2*wander*soil)^2
      fast: (2*wander*fast)^2
      slow: (0.5*wander*slow)^2
      river: (wander*river)^2
  bounds: {snow: {lower: 0}, soil: {lower: 0}, fast: {lower: 0}, slow: {lower: 0}, river: {lower: 0}}
observations:
  file: data/river-flow.csv
  time: date
  operator: {type: equations, values: {flow: 240.2*k_river*river}}   # mm a day on 588 km2, in cubic feet a second
  error: {type: lognormal, sigma: 0.01}
ensemble:
  size: 500
  mean: {snow: 20, soil: 150, fast: 2, slow: 25, river: 2}
  variance: {snow: 100, soil: 900, fast: 1, slow: 100, river: 1}
forecast: {steps: 7}
output: {quantiles: [0.05, 0.5, 0.95]}
