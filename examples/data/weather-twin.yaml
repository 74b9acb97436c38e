# Made river-weather.csv: the derived columns of its estimates.csv, rounded, with dates from 2021 on.
# river-flow.csv is the rounded observations.csv of a twin of river.yaml in that weather:
#   medley run ../river.yaml --set observations.file=null --set observations.time=null \
#     --set 'twin={interval: 1, cycles: 723}' --set seed=2
model:
  type: equations
  map: {storm: 0.3*storm, warmth: 0.7*warmth}
  noise: {variance: {storm: 0.91, warmth: 8}}
observations: {error: {type: gaussian, variance: 1e-9}}
twin: {interval: 1, cycles: 731}
ensemble: {size: 10, mean: 0, variance: 1}
filter: etkf
output:
  derived:
    precipitation: 13*max(0, storm - 0.3)^1.3
    tmax: 12 - 13*cos(2*pi*(t - 22)/365) + warmth
    tmin: 1 - 13*cos(2*pi*(t - 22)/365) + warmth
    daylight: 43200 - 12300*cos(2*pi*(t + 10)/365)
