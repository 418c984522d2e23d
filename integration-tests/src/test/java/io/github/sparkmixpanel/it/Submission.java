package io.github.sparkmixpanel.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.it.job.Check;
import io.github.sparkmixpanel.it.job.CheckJob;
import io.github.sparkmixpanel.sandbox.Sandbox;
import java.io.File;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;

/** One way to run the built jar: SparkSubmit in a child JVM, with the jar only in --jars. */
record Submission(SparkHome spark, Path jdk, String master, Login login, boolean hasDuckDb) {
  static final String HEAP = "512m";
  static final String EVENT_LOG = "event-log";
  static final String LOCAL = "local[2]";
  static final String CLUSTER = "local-cluster[2,1,1024]";

  /** How the driver learns the sandbox's address and credentials. */
  enum Login {
    ENVIRONMENT,
    SPARK_CONF
  }

  static Submission local() {
    return new Submission(SparkHome.SPARK_3, Build.JDK, LOCAL, Login.SPARK_CONF, true);
  }

  static Submission cluster(SparkHome spark, Path jdk) {
    return new Submission(spark, jdk, CLUSTER, Login.ENVIRONMENT, true);
  }

  Submission withoutDuckDb() {
    return new Submission(spark, jdk, master, login, false);
  }

  CheckResults run(Sandbox sandbox, Path home, Collection<Check> checks) throws Exception {
    return new CheckResults(home, submit(() -> false, sandbox, home, checks).succeeded().output());
  }

  /** Kills the driver as soon as the condition holds, which must be before it ends. */
  void runUntil(BooleanSupplier kill, Sandbox sandbox, Path home, Check check) throws Exception {
    ChildProcess driver = submit(kill, sandbox, home, List.of(check));
    assertThat(driver.exitCode()).as(driver.output()).isEqualTo(-1);
  }

  private ChildProcess submit(
      BooleanSupplier kill, Sandbox sandbox, Path home, Collection<Check> checks) throws Exception {
    List<String> job = new ArrayList<>(jars());
    job.addAll(
        List.of("--class", CheckJob.class.getName(), Build.JOB_JAR.toString(), home.toString()));
    checks.forEach(check -> job.add(check.name()));
    return submitJob(kill, sandbox, home, job);
  }

  List<String> jars() throws URISyntaxException {
    return List.of("--jars", Build.CONNECTOR_JAR + (hasDuckDb ? "," + Build.duckDbJar() : ""));
  }

  /** Submits any job, given SparkSubmit's last arguments. A {@code --conf} among them wins. */
  ChildProcess submitJob(BooleanSupplier kill, Sandbox sandbox, Path home, List<String> job)
      throws Exception {
    Path sparkHome = spark.install();
    List<String> jvm =
        List.of(
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-Duser.home=" + home,
            "-Djava.io.tmpdir=" + home);
    Map<String, String> environment =
        new HashMap<>(
            Map.of(
                "JAVA_HOME",
                jdk.toString(),
                "SPARK_HOME",
                sparkHome.toString(),
                "SPARK_SCALA_VERSION",
                spark.scalaVersion()));
    // Keeps --packages to the local Maven repository, in place of Spark's public ones.
    environment.put("DEFAULT_ARTIFACT_REPOSITORY", home.toUri().toString());
    Map<String, String> conf = new HashMap<>(LocalSpark.SMALL_AND_QUIET);
    conf.put(
        "spark.executor.extraJavaOptions",
        jvm.stream().map(option -> '"' + option + '"').collect(Collectors.joining(" ")));
    conf.put("spark.eventLog.enabled", "true");
    conf.put("spark.eventLog.compress", "false");
    conf.put(
        "spark.eventLog.dir", Files.createDirectories(home.resolve(EVENT_LOG)).toUri().toString());
    // Executors here inherit the driver's environment; on a real cluster they would not.
    conf.put("spark.executorEnv.MP_SECRET", "not-the-drivers-secret");
    switch (login) {
      case ENVIRONMENT -> environment.putAll(sandbox.environment());
      case SPARK_CONF ->
          sandbox
              .options()
              .forEach((name, value) -> conf.put("spark.datasource.mixpanel." + name, value));
    }

    List<String> command =
        new ArrayList<>(List.of(jdk.resolve("bin/java").toString(), "-Xmx" + HEAP));
    command.addAll(jvm);
    command.addAll(spark.jvmOptions());
    command.addAll(
        List.of(
            "-cp",
            sparkHome.resolve("jars") + File.separator + "*",
            "org.apache.spark.deploy.SparkSubmit"));
    command.addAll(List.of("--master", master));
    conf.forEach((name, value) -> command.addAll(List.of("--conf", name + "=" + value)));
    command.addAll(job);
    return ChildProcess.runUntil(kill, command, environment, home);
  }

  @Override
  public String toString() {
    return "Spark " + spark.version() + " on " + master + ", credentials from " + login;
  }
}
