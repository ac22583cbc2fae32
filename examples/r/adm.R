# Requests to adm, for the other examples here. Set ADM_URL, and ADM_API_KEY if the server has a key.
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
  if (status_code(response) == 204) return(NULL)
  answer <- fromJSON(content(response, "text", encoding = "UTF-8"))
  if (http_error(response)) stop(errorCondition(answer$detail, class = answer$code))
  answer
}

# The server's exact solver can do a method's work. This one shows the aspiration's projection onto the front.
project <- function(run) {
  subproblem <- list(reference = run$preference$aspiration)
  body <- list(objectiveCount = length(run$problem$ideal), subproblems = list(subproblem))
  adm("POST", sprintf("/v1/problems/%s/projections", run$problem$name), body)$solutions$objectives
}
