package io.github.sparkmixpanel.sandbox;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Paths that name a project. One route serves every ID, so a foreign one is a 403, not a 404. */
final class ProjectPath {
  static final String ANY_PROJECT = "/api/app/projects/PID";

  private static final Pattern PREFIX = Pattern.compile("^/api/app/projects/([^/]+)");

  private ProjectPath() {}

  static String generalized(String path) {
    return PREFIX.matcher(path).replaceFirst(ANY_PROJECT);
  }

  static Optional<String> projectId(String path) {
    Matcher prefix = PREFIX.matcher(path);
    return prefix.find() ? Optional.of(prefix.group(1)) : Optional.empty();
  }
}
