# A method in R that real people steer. Run it in this folder: Rscript trial.R 20
# One process serves one person at a time, so start as many as there will be people at once.
source("adm.R")

wanted <- as.integer(c(commandArgs(trailingOnly = TRUE), 20)[1])
trial <- adm("PUT", "/v1/trials/r", list(
  problem = "river-pollution", participants = wanted,
  methods = list(list(name = "mine"), list(name = "rpm", baseline = TRUE))
))
cat("Send people to", trial$joinUrl, "\n")

# The loop of a benchmark, which now also waits while the person thinks. Each request renews the claim for a minute.
play <- function(run) {
  while (run$status %in% c("active", "waiting")) {
    run <- if (run$status == "waiting") {
      adm("GET", sprintf("/v1/runs/%s?wait=20", run$id))
    } else {
      adm("PUT", sprintf("/v1/runs/%s/iterations/%d", run$id, run$preference$iteration), list(solutions = project(run)))
    }
  }
}

# The person may withdraw or stay away, and the trial may close. None of that is the method's fault.
drop <- function(condition) NULL

while (trial$status == "open") {
  run <- adm("POST", "/v1/trials/r/methods/mine/claim?wait=5")
  if (!is.null(run)) tryCatch(play(run), `claim-lost` = drop, `run-not-found` = drop, `session-ended` = drop)
  trial <- adm("GET", "/v1/trials/r")
}
cat(sprintf("Finished: %d. The result is at %s\n", trial$finished, trial$url))
