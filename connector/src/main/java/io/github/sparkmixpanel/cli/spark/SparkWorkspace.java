package io.github.sparkmixpanel.cli.spark;

import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.cli.runtime.Invocation;
import io.github.sparkmixpanel.cli.runtime.RuntimeRequirement;
import io.github.sparkmixpanel.option.Options;
import java.util.function.Function;

/** Opens a command's Workspace, with Spark up only for as long as it is needed. */
public record SparkWorkspace(Invocation invocation, Workspace.Builder builder) {
  /** An embedded Spark runs so many exports at once. */
  public static final int USUAL_WORKERS = 10;

  public <T> T withSpark(int taskSlots, Function<Workspace, T> work) {
    RuntimeRequirement.SPARK.check();
    try (SparkHost host = SparkHost.start(taskSlots, invocation.isVerbose());
        Workspace workspace = builder.spark(host.session()).open()) {
      return work.apply(workspace);
    }
  }

  /** For work that runs no job. It needs Spark only if Spark's settings hold options. */
  public <T> T withoutJobs(Function<Workspace, T> work) {
    if (sparkHasOptions()) {
      return withSpark(1, work);
    }
    try (Workspace workspace = builder.open()) {
      return work.apply(workspace);
    }
  }

  /** Fails before the seconds that Spark takes to start, and before any file is made. */
  public void requireLogin() {
    if (!sparkHasOptions()) {
      invocation.sessions().connection(Options.NONE);
    }
  }

  /** spark-submit hands its settings over as system properties. */
  private static boolean sparkHasOptions() {
    return System.getProperties().stringPropertyNames().stream()
        .anyMatch(name -> name.startsWith(Options.SESSION_PREFIX));
  }
}
