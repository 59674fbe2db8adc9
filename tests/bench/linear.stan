// A linear model with a normal prior on each node, or a total-variation prior of unknown weight.
data {
  int n;
  int rows_kept;
  matrix[rows_kept, n] R;
  vector[rows_kept] y;
  int<lower=0, upper=1> tv;
  real centre;  // the normal prior; for tv, only the units that the sampler works in
  real spread;
  real log_low;
  real log_high;
}
transformed data {
  matrix[rows_kept, n] A = R * spread;
  vector[rows_kept] rise = y - R * rep_vector(centre, n);
}
parameters {
  vector[n] z;
  vector<lower=log_low, upper=log_high>[tv] log_weight;
}
model {
  target += -0.5 * dot_self(A * z - rise);
  if (tv)
    target += (n - 1) * log_weight[1] - exp(log_weight[1]) * spread * sum(fabs(z[2:n] - z[1:(n - 1)]));
  else
    z ~ std_normal();
}
