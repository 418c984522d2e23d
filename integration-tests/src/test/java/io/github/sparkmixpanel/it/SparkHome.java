package io.github.sparkmixpanel.it;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;

/** A Spark release, laid out from Maven's jars as an installation that can start executors. */
record SparkHome(String version, String scalaVersion) {
  static final SparkHome SPARK_3 = new SparkHome(Build.property("it.spark3"), "2.12");
  static final SparkHome SPARK_4 = new SparkHome(Build.property("it.spark4"), "2.13");
  static final SparkHome OLDEST_SPARK_4 = new SparkHome(Build.property("it.spark4.oldest"), "2.13");

  /** Fetches the jars unless an earlier run did, and returns the folder that holds {@code jars}. */
  Path install() throws IOException, InterruptedException {
    Path home = Build.MODULE.resolve("target/spark-" + version + "_" + scalaVersion);
    Path lock = Path.of(home + ".lock");
    // Tests run in two JVMs, which may both ask at once.
    try (FileChannel channel =
        FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      channel.lock();
      return installInto(home);
    }
  }

  private Path installInto(Path home) throws IOException, InterruptedException {
    // Spark needs this file; written last, it also marks the folder as whole.
    Path release = home.resolve("RELEASE");
    if (!Files.exists(release)) {
      List<String> command = Build.maven();
      command.addAll(
          List.of(
              "--file",
              Build.MODULE.resolve("spark-jars/pom.xml").toString(),
              "-Dspark.version=" + version,
              "-Dscala.binary.version=" + scalaVersion,
              "-Dspark.home=" + home));
      ChildProcess.run(command, Map.of(), Files.createDirectories(home)).succeeded();
      Files.createFile(release);
    }
    return home;
  }

  /** The JVM options that this release's own spark-submit script would add. */
  List<String> jvmOptions() throws Exception {
    Path launcher =
        install().resolve("jars/spark-launcher_" + scalaVersion + "-" + version + ".jar");
    try (URLClassLoader loader = new URLClassLoader(new URL[] {launcher.toUri().toURL()}, null)) {
      Class<?> options = loader.loadClass("org.apache.spark.launcher.JavaModuleOptions");
      return List.of(options.getMethod("defaultModuleOptions").invoke(null).toString().split(" "));
    }
  }
}
