package io.github.sparkmixpanel.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.sparkmixpanel.examples.Backfill;
import io.github.sparkmixpanel.examples.Nightly;
import io.github.sparkmixpanel.sandbox.Event;
import io.github.sparkmixpanel.sandbox.EventSource;
import io.github.sparkmixpanel.sandbox.Sandbox;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Follows docs/guide/install.md as a new user would: with a clone of the last commit, an empty
 * Maven repository, and jobs that run outside the checkout. Only the install check runs it.
 */
class InstallFromCloneIT {
  private static final String VERSION = Build.property("it.version");
  private static final String PUBLISHED =
      "io/github/sparkmixpanel/spark-mixpanel/" + VERSION + "/spark-mixpanel-" + VERSION;
  private static final List<Event> EVENTS =
      IntStream.range(0, 200)
          .mapToObj(
              i -> Event.of("Buy", Instant.now().minus(Duration.ofHours(48 + i)), "ann", "i" + i))
          .toList();

  @TempDir private static Path home;
  @AutoClose private static Sandbox sandbox;
  private static Path jdk25;
  private static Path checkout;

  @TempDir private Path output;

  @BeforeAll
  static void install() throws Exception {
    jdk25 = Path.of(Build.property(Build.JDK_25_PROPERTY));
    sandbox = Sandbox.builder().events(EventSource.of(EVENTS)).start();
    checkout = newClone();
    build(checkout, Build.JDK, "install", "--projects=spark-examples", "--also-make").succeeded();
    // Only the connector is published, so its POM must not need the parent.
    Files.move(
        home.resolve(".m2/repository/io/github/sparkmixpanel/spark-mixpanel-parent"),
        home.resolve("parent"));
  }

  @Test
  void theDemoPrintsItsSummaryAndNoneOfSparksLog() throws Exception {
    Path clone = newClone();
    List<String> maven = Build.maven(home.resolve(".m2/repository"));
    Files.write(
        Files.createDirectories(clone.resolve(".mvn")).resolve("maven.config"),
        maven.subList(1, maven.size()));
    Map<String, String> environment =
        Map.of("JAVA_HOME", Build.JDK.toString(), "JAVA_TOOL_OPTIONS", "-Duser.home=" + home);

    ChildProcess demo = ChildProcess.run(List.of(clone + "/bin/demo"), environment, clone);

    assertThat(demo.succeeded().output())
        .contains("Page View", "It saw 5 requests and refused 0.")
        .doesNotContain(" INFO ", " WARN ");
  }

  @Test
  void packagesBringsTheConnectorAndDuckDb() throws Exception {
    assertNightlyRunsFromPackages(Submission.cluster(SparkHome.SPARK_3, Build.JDK), checkout);
  }

  /** That JDK compiles the examples for Spark 4. */
  @Test
  void theSameHoldsOnJdk25() throws Exception {
    Path clone = newClone();
    build(clone, jdk25, "package", "--projects=spark-examples", "--also-make").succeeded();

    assertNightlyRunsFromPackages(Submission.cluster(SparkHome.SPARK_4, jdk25), clone);
  }

  @Test
  void theJarAloneBackfillsParquet() throws Exception {
    submit(
        Submission.local(),
        checkout,
        "--jars=" + connectorJar(),
        Backfill.class,
        "20 days ago",
        "today",
        output + "/events",
        output + "/cache");

    EventRow.assertSameEvents(
        EventRow.collect(LocalSpark.session().read().parquet(output + "/events")), EVENTS.stream());
  }

  @Test
  void theJarAndTheDriverFillDuckDb() throws Exception {
    submit(
        Submission.local(),
        checkout,
        "--jars=" + connectorJar() + "," + Build.duckDbJar(),
        Nightly.class,
        "20 days ago",
        output + "/shop.db",
        output + "/checkpoint");

    EventRow.assertSameEvents(EventRow.stored(output + "/shop.db"), EVENTS.stream());
  }

  @Test
  void aReleaseDemandsItsDetails() throws Exception {
    ChildProcess release = build(checkout, Build.JDK, "validate", "-Prelease");

    assertThat(release.exitCode()).isPositive();
    assertThat(release.output())
        .contains("release.url", "release.git", "release.developer", "release.email");
  }

  @Test
  void aReleaseHoldsTheConnectorWithSourcesAndThePublicJavadoc() throws Exception {
    build(
            newClone(),
            Build.JDK,
            "deploy",
            "-Prelease",
            "-Dgpg.skip",
            "-Dmaven.install.skip",
            "-DaltDeploymentRepository=bundle::" + output.toUri(),
            "-Drelease.url=https://example.com/home",
            "-Drelease.git=https://example.com/home.git",
            "-Drelease.developer=A Name",
            "-Drelease.email=name@example.com")
        .succeeded();

    assertThat(output.resolve("io/github/sparkmixpanel").toFile().list())
        .containsExactly("spark-mixpanel");
    assertThat(output.resolve(PUBLISHED + "-sources.jar")).isNotEmptyFile();
    assertThat(output.resolve(PUBLISHED + ".pom"))
        .content()
        .contains(
            "<url>https://example.com/home</url>",
            "scm:git:https://example.com/home.git",
            "A Name",
            "<description>")
        .doesNotContain("${", "<parent>", "okhttp");
    try (FileSystem javadoc =
        FileSystems.newFileSystem(output.resolve(PUBLISHED + "-javadoc.jar"))) {
      assertThat(Files.readString(javadoc.getPath("allclasses-index.html")))
          .contains("Workspace", "FunnelQuery", "Accounts", "MixpanelException", "Secret", "Region")
          .doesNotContain("Internal.");
    }
  }

  private void assertNightlyRunsFromPackages(Submission submission, Path clone) throws Exception {
    String packages = "--packages=io.github.sparkmixpanel:spark-mixpanel:" + VERSION;
    String log =
        submit(
            submission,
            clone,
            packages,
            Nightly.class,
            "20 days ago",
            output + "/shop.db",
            output + "/checkpoint");

    assertThat(log).contains("2 artifacts copied");
    EventRow.assertSameEvents(EventRow.stored(output + "/shop.db"), EVENTS.stream());
  }

  private static Path newClone() throws IOException, InterruptedException {
    Path clone = Files.createTempDirectory(home, "clone");
    ChildProcess.run(
            List.of("git", "clone", Build.ROOT.toUri().toString(), clone.toString()),
            Map.of(),
            home)
        .succeeded();
    return clone;
  }

  private static ChildProcess build(Path clone, Path jdk, String... arguments) throws Exception {
    List<String> command = Build.maven(home.resolve(".m2/repository"));
    command.addAll(List.of("--no-transfer-progress", "-Dquick", "-Dmaven.test.skip"));
    command.addAll(List.of(arguments));
    return ChildProcess.run(command, Map.of("JAVA_HOME", jdk.toString()), clone);
  }

  private static Path connectorJar() {
    return checkout.resolve("connector/target/spark-mixpanel.jar");
  }

  /** Returns the driver's log. */
  private static String submit(
      Submission submission, Path clone, String connector, Class<?> job, String... arguments)
      throws Exception {
    Path examples = clone.resolve("spark-examples/target/spark-mixpanel-examples.jar");
    List<String> command =
        new ArrayList<>(List.of(connector, "--class", job.getName(), examples.toString()));
    command.addAll(List.of(arguments));
    return submission.submitJob(() -> false, sandbox, home, command).succeeded().output();
  }
}
