# A method in R, in a study and in a benchmark. Run it in this folder: Rscript study.R
source("adm.R")

# Your method goes here. This one picks the row of a sampled front that best achieves the aspiration.
angles <- seq(0, pi / 2, length.out = 201)
front <- cbind(1 - cos(angles), 1 - sin(angles))
derive <- function(preference) {
  shortfall <- apply(front, 1, function(row) max(preference$weights * (row - preference$aspiration)))
  front[which.min(shortfall), , drop = FALSE]
}

study <- adm("PUT", "/v1/studies/r", list(
  ideal = c(0, 0), nadir = c(1, 1), paretoFront = front, instances = list(count = 3), stop = list(maxIterations = 10)
))
for (instance in study$instances$instance) {
  session <- adm("PUT", paste0("/v1/studies/r/methods/mine/runs/", instance))
  while (session$status == "active") {
    path <- sprintf("/v1/sessions/%s/iterations/%d", session$id, session$preference$iteration)
    session <- adm("PUT", path, list(solutions = derive(session$preference)))
  }
}
cat(sprintf("accuracy: %.6f\n", adm("GET", "/v1/studies/r/summary")$methods$accuracy$mean))

# A small benchmark, for trying things out. For a score to quote, GET /v1/benchmarks/exact-1 in its place.
benchmark <- adm("PUT", "/v1/benchmarks/r", list(like = "exact-1", instanceCount = 1, problems = list("dtlz2")))
entry <- sprintf("/v1/benchmarks/%s/entries/mine", benchmark$name)
invisible(adm("PUT", entry, list(about = "One projection an iteration.")))
for (number in seq_len(benchmark$runCount)) {
  run <- adm("PUT", paste0(entry, "/runs/", number))
  while (run$status == "active") {
    path <- sprintf("/v1/runs/%s/iterations/%d", run$id, run$preference$iteration)
    run <- adm("PUT", path, list(solutions = project(run)))
  }
}
cat(sprintf("score: %.1f\n", adm("GET", entry)$score))
