# Writes loo-cars.csv, and prints the exact elpd. Run in this folder: Rscript loo-cars.R
# Data: R's `cars`, from M. Ezekiel (1930), Methods of Correlation Analysis, Wiley.
# sqrt(dist) is normal about a line in speed. With the prior 1 / sigma^2, draws are exact.
set.seed(1)
draws <- 500
fit <- lm(sqrt(dist) ~ speed, cars)
x <- model.matrix(fit)
df <- fit$df.residual
root <- t(chol(solve(crossprod(x))))
log_lik <- t(replicate(draws, {
  sd <- sigma(fit) * sqrt(df / rchisq(1, df))
  dnorm(sqrt(cars$dist), x %*% (coef(fit) + sd * root %*% rnorm(2)), sd, log = TRUE)
}))
colnames(log_lik) <- paste0("log_lik.", seq_len(nrow(x)))
write.csv(round(log_lik, 3), "loo-cars.csv", row.names = FALSE, quote = FALSE)

# Given the others, each observation follows a Student t.
scale <- influence(fit)$sigma / sqrt(1 - hatvalues(fit))
print(sum(dt(rstudent(fit), df - 1, log = TRUE) - log(scale)))
