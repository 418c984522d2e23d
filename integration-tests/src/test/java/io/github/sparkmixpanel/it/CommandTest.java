package io.github.sparkmixpanel.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.Workspace;
import io.github.sparkmixpanel.sandbox.Sandbox;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.iceberg.spark.SparkCatalog;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.json.JsonMapper;

/**
 * The built jar as a command. Its stdout and stderr arrive together, so any noise breaks the JSON.
 */
class CommandTest {
  private static final String MAIN = "io.github.sparkmixpanel.cli.Main";
  private static final LocalDate FROM = LocalDate.of(2025, 3, 1);
  private static final LocalDate TO = LocalDate.of(2025, 3, 4);
  private static final List<String> FETCH =
      List.of("fetch", "events", "--from=" + FROM, "--to=" + TO, "--chunk-days=1");
  private static final List<String> JAR_ALONE = List.of("-jar", Build.CONNECTOR_JAR.toString());

  @TempDir Path home;
  private Sandbox sandbox;

  @BeforeEach
  void startSandbox() throws IOException {
    sandbox = Sandbox.builder().start();
  }

  @AfterEach
  void stopSandbox() {
    sandbox.close();
  }

  @Test
  void theJarAloneGivesHelp() throws Exception {
    assertThat(java(JAR_ALONE, List.of("--help")).succeeded().output())
        .contains("fetch", "inspect");
    assertThat(java(JAR_ALONE, List.of("--version")).succeeded().output())
        .matches("mp-spark \\d+\\.\\d+\\S*\\s");
  }

  @Test
  void theJarAloneChecksFlags() throws Exception {
    assertThat(
            java(JAR_ALONE, List.of("query", "funnel", "--steps=A,B", "--dry-run"))
                .succeeded()
                .output())
        .startsWith("{");
    assertThat(java(JAR_ALONE, List.of("fetch", "profiles", "--include-all-users")).exitCode())
        .isEqualTo(3);
  }

  @Test
  void reportsAndSqlNeedNoSpark() throws Exception {
    List<String> withDuckDb =
        List.of("-cp", Build.CONNECTOR_JAR + File.pathSeparator + Build.duckDbJar(), MAIN);
    Path file = home.resolve("shop.db");
    try (Workspace workspace = Workspace.builder().path(file).open()) {
      workspace.sql("CREATE TABLE t AS SELECT 'é' AS v");
      workspace.sql(
          "CREATE TABLE buys AS SELECT 'Buy' AS event_name, now() AS event_time, 'ann' AS distinct_id");
    }

    assertThat(
            java(withDuckDb, List.of("query", "sql", "FROM t", "-f", "csv", "--path=" + file))
                .succeeded()
                .output())
        .isEqualTo("v\né\n");
    assertThat(
            java(
                    withDuckDb,
                    List.of(
                        "query",
                        "insights",
                        "--events=Buy",
                        "--mode=total",
                        "--table=buys",
                        "-f",
                        "csv",
                        "--path=" + file))
                .succeeded()
                .output())
        .endsWith(",1.0\n");
    assertThat(
            java(JAR_ALONE, List.of("query", "insights", "--events=Purchase", "--last=2"))
                .succeeded()
                .output())
        .startsWith("[")
        .contains("Purchase");
  }

  @Test
  void theJarAloneSaysWhatToRunForSparkOrDuckDb() throws Exception {
    ChildProcess fetch = java(JAR_ALONE, FETCH);

    assertThat(fetch.exitCode()).isEqualTo(1);
    assertThat(fetch.output()).contains("needs Spark", "spark-submit").doesNotContain("\tat ");
    assertThat(java(JAR_ALONE, List.of("inspect", "tables")).output())
        .contains("needs DuckDB", "bin/mp-spark");
  }

  @Test
  void theJarAloneListsTheEventNames() throws Exception {
    assertThat(java(JAR_ALONE, List.of("inspect", "events", "-f", "csv")).succeeded().output())
        .startsWith("name\nAdd To Cart\n");
  }

  @Test
  void anEmbeddedSparkFetchesQuietly() throws Exception {
    List<String> launcher = new ArrayList<>(SparkHome.SPARK_3.jvmOptions());
    launcher.addAll(
        List.of(
            "-cp",
            String.join(
                File.pathSeparator,
                Build.CONNECTOR_JAR.toString(),
                Build.duckDbJar().toString(),
                jarsOf(SparkHome.SPARK_3)),
            MAIN));

    assertFetchedEverything(java(launcher, FETCH).succeeded().output());
  }

  @Test
  void sparkSubmitRunsTheJarItself() throws Exception {
    List<String> launcher = new ArrayList<>(SparkHome.SPARK_4.jvmOptions());
    launcher.addAll(
        List.of(
            "-cp",
            jarsOf(SparkHome.SPARK_4),
            "org.apache.spark.deploy.SparkSubmit",
            "--master",
            Submission.LOCAL,
            "--conf",
            "spark.ui.enabled=false",
            "--jars",
            Build.duckDbJar().toString(),
            Build.CONNECTOR_JAR.toString()));

    String output = java(launcher, FETCH).succeeded().output();

    // The JVM and SparkSubmit may speak before the command starts.
    assertThat(output).doesNotContain(" INFO ");
    assertFetchedEverything(output.substring(output.indexOf("{\n")));
  }

  @Test
  @Tag("lake")
  void sparkSubmitSyncsALakeTable() throws Exception {
    List<String> job =
        new ArrayList<>(List.of("--jars", Build.jarOf(SparkCatalog.class).toString()));
    LocalSpark.lakesIn(home).entrySet().stream()
        .filter(setting -> setting.getKey().contains(".ice"))
        .forEach(setting -> job.addAll(List.of("--conf", setting.toString())));
    job.addAll(
        List.of(
            Build.CONNECTOR_JAR.toString(),
            "sync",
            "--spark-table=ice.db.events",
            "--from=" + FROM,
            "--to=" + TO));

    Submission.local().submitJob(() -> false, sandbox, home, job).succeeded();

    EventRow.assertSameEvents(
        EventRow.collect(Copy.in(home, Copy.Kind.ICEBERG).rows()), sandbox.truth(FROM, TO));
  }

  private void assertFetchedEverything(String summary) {
    assertThat(JsonMapper.shared().readTree(summary).get("rows").asLong())
        .isPositive()
        .isEqualTo(sandbox.truth(FROM, TO).count());
    assertThat(home.resolve(".mp/data")).isDirectoryContaining("glob:**.db");
  }

  private static String jarsOf(SparkHome spark) throws Exception {
    return spark.install().resolve("jars") + File.separator + "*";
  }

  private ChildProcess java(List<String> launcher, List<String> arguments) throws Exception {
    List<String> jvm =
        List.of(
            Build.JDK.resolve("bin/java").toString(),
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-Duser.home=" + home,
            "-Djava.io.tmpdir=" + home);
    return ChildProcess.run(
        Stream.of(jvm, launcher, arguments).flatMap(List::stream).toList(),
        sandbox.environment(),
        home);
  }
}
