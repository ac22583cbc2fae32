import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.openapitools.client.ApiClient;
import org.openapitools.client.ApiException;
import org.openapitools.client.api.*;
import org.openapitools.client.model.*;

/** A session, a study and a benchmark through the client of openapi-generator. The nulls are query parameters. */
public class Play {
  static final ApiClient client = new ApiClient();
  static final SessionsApi sessions = new SessionsApi(client);
  static final StudiesApi studies = new StudiesApi(client);
  static final BenchmarksApi benchmarks = new BenchmarksApi(client);
  static final RunsApi runs = new RunsApi(client);
  static final ProblemsApi problems = new ProblemsApi(client);

  /** Repeats a request that gets lost (code 0) or finds the server busy. */
  static <T> T call(Callable<T> request) throws Exception {
    for (int attempt = 0; ; attempt++) {
      try {
        return request.call();
      } catch (ApiException failure) {
        if (attempt == 7 || (failure.getCode() != 0 && failure.getCode() != 503)) throw failure;
        Thread.sleep(100L << attempt);
      }
    }
  }

  static Session play(Session session) throws Exception {
    String id = session.getId();
    while (session.getStatus() == Status.ACTIVE) {
      Preference preference = session.getPreference();
      // Your method goes here. This one scales the aspiration onto the front of DTLZ2.
      double length = Math.sqrt(preference.getAspiration().stream().mapToDouble(x -> x * x).sum());
      List<Double> solution = preference.getAspiration().stream().map(x -> x / length).toList();
      IterationRequest body = new IterationRequest().addSolutionsItem(solution);
      session = call(() -> sessions.submitIteration(id, preference.getIteration(), body, null, null, null, null));
    }
    return session;
  }

  /** In a benchmark, the server's exact solver can do the work. This method shows the aspiration's projection. */
  static void play(BenchmarkRun run) throws Exception {
    String id = run.getId();
    RunProblem problem = run.getProblem();
    while (run.getStatus() == Status.ACTIVE) {
      RunPreference preference = run.getPreference();
      ProjectionsRequest wanted = new ProjectionsRequest()
          .objectiveCount(problem.getIdeal().size())
          .addSubproblemsItem(new SubproblemRequest().reference(preference.getAspiration()));
      Projection found = call(() -> problems.projectOntoFront(problem.getName(), wanted)).getSolutions().get(0);
      RunIterationRequest body = new RunIterationRequest().addSolutionsItem(found.getObjectives());
      run = call(() -> runs.submitRunIteration(id, preference.getIteration(), body, null, null, null, null));
    }
  }

  static double enter(Benchmark benchmark) throws Exception {
    String name = benchmark.getName();
    call(() -> benchmarks.putEntry(name, "mine", new EntryRequest().about("One projection an iteration.")));
    for (int number : IntStream.rangeClosed(1, benchmark.getRunCount()).toArray()) {
      play(call(() -> runs.openBenchmarkRun(name, "mine", number)));
    }
    return call(() -> benchmarks.getEntry(name, "mine")).getScore();
  }

  public static void main(String[] arguments) throws Exception {
    client.setBasePath(System.getenv().getOrDefault("ADM_URL", "http://127.0.0.1:8080")).setReadTimeout(600_000);
    client.setBearerToken(System.getenv().getOrDefault("ADM_API_KEY", "none"));

    SessionRequest settings = new SessionRequest().ideal(List.of(0.0, 0.0, 0.0)).nadir(List.of(1.0, 1.0, 1.0));
    Session session = play(call(() -> sessions.createSession(settings, null, null, null, null, null)));
    System.out.printf(Locale.ROOT, "best: %.6f%n", session.getBest().getValue());

    StudyRequest definition = new StudyRequest().problem("dtlz2").instances(new InstancesRequest().count(2));
    Study study = call(() -> studies.putStudy("java", definition, null, null, null, null, null));
    for (Instance instance : study.getInstances()) {
      play(call(() -> studies.openRun("java", "mine", instance.getInstance())));
    }
    Summary summary = call(() -> studies.getSummary("java", null, null, null, null));
    System.out.printf(Locale.ROOT, "accuracy: %.6f%n", summary.getMethods().get(0).getAccuracy().getMean());

    // A small benchmark, for trying things out. For a score to quote, enter benchmarks.getBenchmark("exact-1").
    BenchmarkRequest small = new BenchmarkRequest()
        .like("exact-1")
        .instanceCount(1)
        .addProblemsItem(new BenchmarkProblemRequest().problem("dtlz2"));
    System.out.printf(Locale.ROOT, "score: %.1f%n", enter(call(() -> benchmarks.putBenchmark("java", small))));
  }
}
