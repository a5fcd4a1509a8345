# Times R's loo on log likelihoods held in memory. The file has doubles, an observation at a time.
if (!requireNamespace("loo", quietly = TRUE)) {
  message("loo is not installed")
  quit(status = 77)
}

arguments <- commandArgs(trailingOnly = TRUE)
draws <- as.integer(arguments[2])
observations <- as.integer(arguments[3])
log_lik <- matrix(readBin(arguments[1], "double", draws * observations), nrow = draws)

fit <- function(x) suppressWarnings(loo::loo(x, r_eff = rep(1, ncol(x)), cores = 1))

invisible(fit(log_lik[, 1:10]))
seconds <- system.time(result <- fit(log_lik))[["elapsed"]]
elpd <- result$estimates["elpd_loo", ]

cat(sprintf(
  '{"label": "R loo %s", "seconds": %.9g, "value": %.17g, "stdError": %.17g}\n',
  packageVersion("loo"), seconds, elpd[["Estimate"]], elpd[["SE"]]
))
