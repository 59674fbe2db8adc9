# Writes tests/data/diagnostics.csv: simulated chains, and what R's posterior package says of them.
library(posterior)
set.seed(20211)
ar <- function(n, chains, rho) replicate(chains, as.numeric(arima.sim(list(ar = rho), n)))
cases <- list(
  independent = matrix(rnorm(800), ncol = 4),
  correlated = ar(300, 4, 0.9),
  slow = matrix(cumsum(rnorm(3000)), ncol = 1),
  antithetic = ar(200, 2, -0.8),
  odd = ar(151, 3, 0.5),
  tied = matrix(rpois(604, 3), ncol = 4),
  repeated = matrix(rep(rnorm(111), each = 5), ncol = 3),
  shifted = sweep(ar(150, 4, 0.3), 2, c(0, 0, 0, 1.5), "+"),
  stretched = sweep(ar(150, 4, 0.3), 2, c(1, 1, 1, 4), "*"),
  heavy = matrix(rcauchy(600), ncol = 2),
  stuck = cbind(ar(100, 3, 0.2), 0.25),
  short = matrix(rnorm(36), ncol = 4),
  brief = matrix(rnorm(60), ncol = 4)
)
cat(sprintf("# made by tests/cross-checks/diagnostics.R with posterior %s\n", packageVersion("posterior")))
cat("name,chains,rhat,ess_bulk,ess_tail,mcse_mean,q2.5,draws\n")
for (name in names(cases)) {
  x <- round(cases[[name]], 3)
  found <- suppressWarnings(c(rhat(x), ess_bulk(x), ess_tail(x), mcse_mean(x), quantile(x, 0.025)))
  cat(name, ncol(x), sprintf("%.10g", found), paste(x, collapse = " "), sep = ",")
  cat("\n")
}
