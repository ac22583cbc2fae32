import com.google.gson.Gson;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Locale;
import java.util.Map;

/** Plays jMetal's WASF-GA in the black-box benchmark that the argument names. Starting it again resumes. */
public class Entry {
  static final String ABOUT =
      "Each weight vector keeps the solution whose largest weighted shortfall from the aspiration is least. It has a"
          + " population of 100, as many weight vectors from k-means, and the operators of jMetal's example: SBX"
          + " (0.9, 20) and polynomial mutation (1/n, 20). Objectives are scaled by the ideal and nadir. It shows the"
          + " closest solution to the aspiration, and four spread among the 20 closest. Not tuned.";

  record Progress(int runCount, double score) {}

  record Space(double[] ideal, double[] nadir, int variableCount, int constraintCount) {
    /** Minimised, with 0 at the ideal and 1 at the nadir. */
    double[] scaled(double[] point) {
      double[] scaled = new double[point.length];
      for (int axis = 0; axis < point.length; axis++)
        scaled[axis] = (point[axis] - ideal[axis]) / (nadir[axis] - ideal[axis]);
      return scaled;
    }
  }

  record Preference(int iteration, double[] aspiration) {}

  record Run(String id, long seed, Space problem, int maxEvaluations, int completedBatches, Preference preference) {}

  record Values(double[][] objectives, double[][] constraints) {}

  static final String URL = System.getenv().getOrDefault("ADM_URL", "http://127.0.0.1:8080");
  static final HttpClient HTTP = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  static final Gson JSON = new Gson();

  public static void main(String[] args) throws Exception {
    String entry = "/v1/benchmarks/" + args[0] + "/entries/wasf-ga";
    int runCount = call("PUT", entry, Map.of("about", ABOUT), Progress.class).runCount();
    for (int number = 1; number <= runCount; number++) {
      String path = entry + "/runs/" + number;
      Run run = call("PUT", path, null, Run.class);
      // The population of a run that was cut off is lost.
      if (run.preference() != null && run.completedBatches() > 0) {
        call("DELETE", path, null, Object.class);
        run = call("PUT", path, null, Run.class);
      }
      if (run.preference() != null) play(run);
    }
    System.out.printf(Locale.ROOT, "wasf-ga scores %.1f.%n", call("GET", entry, null, Progress.class).score());
  }

  static void play(Run run) throws Exception {
    InteractiveWasfGa algorithm = new InteractiveWasfGa(run);
    while (run.preference() != null) {
      double[] aspiration = run.problem().scaled(run.preference().aspiration());
      algorithm.evolve(aspiration, run.maxEvaluations());
      String path = "/v1/runs/" + run.id() + "/iterations/" + run.preference().iteration();
      run = call("PUT", path, Map.of("variables", Representatives.of(algorithm.getPopulation(), aspiration)), Run.class);
    }
  }

  static <T> T call(String verb, String path, Object body, Class<T> type) throws Exception {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(URL + path));
    request.method(verb, HttpRequest.BodyPublishers.ofString(body == null ? "" : JSON.toJson(body)));
    if (System.getenv("ADM_API_KEY") != null) request.header("Authorization", "Bearer " + System.getenv("ADM_API_KEY"));
    HttpResponse<String> response = HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
    if (response.statusCode() >= 300) throw new IllegalStateException(response.body());
    return JSON.fromJson(response.body(), type);
  }
}
