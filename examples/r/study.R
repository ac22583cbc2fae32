# A method in R, in a study and in a benchmark. Set ADM_URL, and ADM_API_KEY if the server has a key.
# Tested with R 4.2, httr 1.4.5 and jsonlite 1.8.4, as Debian 12 packages them.
library(httr)
library(jsonlite)

adm <- function(verb, path, body = NULL) {
  response <- RETRY(
    verb, paste0(Sys.getenv("ADM_URL", "http://127.0.0.1:8080"), path),
    add_headers(Authorization = paste("Bearer", Sys.getenv("ADM_API_KEY", "none"))), content_type_json(),
    # Without digits = NA, jsonlite rounds every number to four decimals.
    body = if (!is.null(body)) toJSON(body, digits = NA, auto_unbox = TRUE),
    times = 8, pause_base = 0.1, pause_min = 0.1, terminate_on = 400:499, quiet = TRUE
  )
  answer <- fromJSON(content(response, "text", encoding = "UTF-8"))
  if (http_error(response)) stop(answer$detail)
  answer
}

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

# In a benchmark, the server's exact solver can do the work. This method shows the aspiration's projection.
project <- function(run) {
  subproblem <- list(reference = run$preference$aspiration)
  body <- list(objectiveCount = length(run$problem$ideal), subproblems = list(subproblem))
  adm("POST", sprintf("/v1/problems/%s/projections", run$problem$name), body)$solutions$objectives
}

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
