model: {type: equations, derivatives: {angle: speed, speed: -sin(angle)}}
observations: {file: swing.csv, operator: {type: select, variables: [angle]}, error: {type: gaussian, variance: 0.0025}}
ensemble: {size: 20, time: 0, mean: [0.7, 0], variance: 0.04}
filter: {type: ienks, lag: 3}
