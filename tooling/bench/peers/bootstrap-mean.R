# Repeats the 95% percentile interval for the mean of exponential quantiles with R's boot.
# The statistic avoids the dispatch of mean(). Prints the same figures as bootstrap-mean.py.
if (!requireNamespace("boot", quietly = TRUE)) {
  message("boot is not installed")
  quit(status = 77)
}

arguments <- as.integer(commandArgs(trailingOnly = TRUE))
rows <- arguments[1]
resamples <- arguments[2]
runs <- arguments[3]
data <- -log((seq_len(rows) - 0.5) / rows)
set.seed(1)

interval <- function() {
  replicates <- boot::boot(data, function(x, picks) sum(x[picks]) / rows, R = resamples)
  boot::boot.ci(replicates, type = "perc")$percent[4:5]
}

invisible(interval())
time <- system.time(ends <- replicate(runs, interval()))
seconds <- (time[["user.self"]] + time[["sys.self"]]) / runs

cat(sprintf(
  '{"label": "R boot %s", "seconds": %.9g, "value": %.17g, "stdError": %.17g}\n',
  packageVersion("boot"), seconds, mean(ends[2, ]), sqrt(mean(apply(ends, 1, var)))
))
