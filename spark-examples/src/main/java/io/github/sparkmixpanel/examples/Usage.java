package io.github.sparkmixpanel.examples;

/** Checks a job's arguments before Spark starts. */
final class Usage {
  private Usage() {}

  static void require(String[] args, String... names) {
    if (args.length != names.length) {
      throw new IllegalArgumentException("Give these arguments: " + String.join(" ", names));
    }
  }
}
