package io.github.sparkmixpanel.it;

import java.io.File;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What the Maven build tells the tests about itself. */
final class Build {
  static final Path ROOT = Path.of(property("it.root")).normalize();
  static final Path MODULE = ROOT.resolve("integration-tests");
  static final Path CONNECTOR_JAR = ROOT.resolve("connector/target/spark-mixpanel.jar");
  static final Path JOB_JAR = MODULE.resolve("target/check-job.jar");
  static final Path JDK = Path.of(property("java.home"));

  /** Names a JDK 25. Only the install check sets it. */
  static final String JDK_25_PROPERTY = "jdk25.home";

  private Build() {}

  static Path duckDbJar() throws URISyntaxException {
    return jarOf(org.duckdb.DuckDBDriver.class);
  }

  static Path jarOf(Class<?> type) throws URISyntaxException {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
  }

  static String property(String name) {
    return Optional.ofNullable(System.getProperty(name))
        .orElseThrow(
            () -> new IllegalStateException(name + " is not set; run this with mvn verify"));
  }

  /** The command that starts this build's Maven again, with the same repository and settings. */
  static List<String> maven() {
    return maven(Path.of(property("it.maven.repository")));
  }

  static List<String> maven(Path localRepository) {
    String mvn = File.separatorChar == '\\' ? "mvn.cmd" : "mvn";
    List<String> command = new ArrayList<>();
    command.add(Path.of(property("it.maven.home"), "bin", mvn).toString());
    command.addAll(List.of("--batch-mode", "-Dmaven.repo.local=" + localRepository));
    if (Files.exists(Path.of(property("it.maven.settings")))) {
      command.addAll(List.of("--settings", property("it.maven.settings")));
    }
    if (property("it.maven.offline").equals("offline=true")) {
      command.add("--offline");
    }
    return command;
  }
}
