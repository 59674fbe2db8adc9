# stan.R CACHE EXPORT CENTRE SPREAD METRIC DRAWS: runs NUTS on what `timer export` printed, writes the
# draws of each chain beside it, and prints the seconds that it took on these cores.
suppressMessages(library(rstan))
arguments <- commandArgs(trailingOnly = TRUE)
source_file <- "tests/bench/linear.stan"
cache <- arguments[1]
if (!file.exists(cache) || file.mtime(cache) < file.mtime(source_file)) {
  # Debian's BH package leaves Boost's headers where the system has them.
  saveRDS(stan_model(source_file, boost_lib = "/usr/include"), cache)
}
lines <- lapply(strsplit(readLines(arguments[2]), " "), as.numeric)
tv <- length(lines[[length(lines)]]) == 2
bounds <- if (tv) log(lines[[length(lines)]]) else c(0, 1)
table <- do.call(rbind, lines[seq_len(length(lines) - tv)])
n <- ncol(table) - 1
data <- list(n = n, rows_kept = nrow(table), R = table[, 1:n], y = table[, n + 1], tv = as.integer(tv),
             centre = as.numeric(arguments[3]), spread = as.numeric(arguments[4]),
             log_low = bounds[1], log_high = bounds[2])
cores <- min(4, parallel::detectCores())
fit <- suppressWarnings(sampling(readRDS(cache), data, chains = 4, cores = cores, seed = 1, refresh = 0, warmup = 1000,
                                 iter = 1000 + as.integer(arguments[6]), control = list(metric = arguments[5])))
draws <- as.array(fit, pars = "z") * data$spread + data$centre
for (chain in 1:4) {
  write.table(draws[, chain, ], paste0(arguments[2], "-", chain, ".csv"), sep = ",", row.names = FALSE,
              col.names = paste0("x.", 1:n), quote = FALSE)
}
# Stan's own clocks, so that R's start and its gathering of the draws are not counted.
cat(sum(get_elapsed_time(fit)) / cores, "\n")
