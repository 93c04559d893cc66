# Times R's actuar on one curve of 1,000 reserves, set-up included. Prints the median in milliseconds, then the curve.
# Arguments: "erlang" and the number of phases, or "lomax" and the number of points.
suppressMessages(library(actuar))
arguments <- commandArgs(trailingOnly = TRUE)
size <- as.numeric(arguments[2])

erlang <- function() {
  psi <- ruin(claims = "Erlang", par.claims = list(shape = size, rate = size),
              wait = "exponential", par.wait = list(rate = 1), premium.rate = 1.2)
  psi(seq(0, 50, length.out = 1000))
}

# Beekman's bounds: the ladder heights of Lomax(2, 1) claims are Lomax(1, 1), and are rounded up and down.
lomax <- function() {
  step <- 1000 / (size - 1)
  sapply(c("upper", "lower"), function(method) {
    heights <- discretize(ppareto(x, 1, 1), from = 0, to = 1000 + step, step = step, method = method)
    # The recursion stops at the last reserve, and warns that the distribution goes on.
    total <- suppressWarnings(aggregateDist("recursive", model.freq = "geometric", model.sev = heights,
                                            prob = 1 - 1 / 1.2, x.scale = step, maxit = size))
    1 - total(seq(0, 1000, length.out = 1000))
  })
}

run <- match.fun(arguments[1])
curve <- run()
times <- c()
while (length(times) < 3 || sum(times) < 1) {
  start <- Sys.time()
  run()
  times <- c(times, as.numeric(Sys.time() - start, units = "secs"))
}
cat(format(c(1000 * median(times), curve), digits = 15), sep = "\n")
