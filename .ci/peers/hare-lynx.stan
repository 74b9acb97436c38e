// Lotka and Volterra's model of the hare and lynx counts. The tolerances are those of the reference
// posterior, and looser than Stan's defaults.
functions {
  vector rates(real t, vector count, real alpha, real beta, real gamma, real delta) {
    return [(alpha - beta * count[2]) * count[1], (delta * count[1] - gamma) * count[2]]';
  }
}
data {
  int years;
  array[years] real time;
  array[years, 2] real pelts;
}
parameters {
  real<lower=0> alpha, beta, gamma, delta;
  vector<lower=0>[2] start, sigma;
}
model {
  array[years] vector[2] count;
  count[1] = start;
  count[2:] = ode_rk45_tol(rates, start, time[1], time[2:], 1e-5, 1e-3, 500,
                           alpha, beta, gamma, delta);
  [alpha, gamma] ~ normal(1, 0.5);
  [beta, delta] ~ normal(0.05, 0.05);
  start ~ lognormal(log(10), 1);
  sigma ~ lognormal(-1, 1);
  for (k in 1:2) {
    pelts[:, k] ~ lognormal(log(count[:, k]), sigma[k]);
  }
}
