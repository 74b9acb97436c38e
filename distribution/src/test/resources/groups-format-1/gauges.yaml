by: gauge
model: {type: equations, map: {level: 0.9*level}, noise: {variance: 1}}
observations: {file: gauges.csv, error: {type: gaussian, variance: 1}}
ensemble: {size: 20, time: 0, mean: 0, variance: 4}
filter: etkf
output: {report: false}
