package io.github.sparkmixpanel.sandbox;

import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** A request as {@code bin/sandbox} prints it, without tokens, codes and verifiers. */
final class LogLine {
  /** The challenge is here because a client that wrongly uses "plain" sends its verifier as one. */
  private static final String SECRET_NAMES =
      "access_token|refresh_token|token|code|code_verifier|code_challenge|state";

  private static final Pattern SECRET_PARAMETER = Pattern.compile(SECRET_NAMES);
  private static final Pattern SECRET_IN_JSON = Pattern.compile("\"(" + SECRET_NAMES + ")\"\\s*:");

  private LogLine() {}

  static String of(LoggedRequest entry) {
    Request request = entry.request();
    Map<String, String> shown = new TreeMap<>(request.parameters());
    // On every path, since a client with a wrong URL sends the same secrets.
    shown.replaceAll((name, value) -> isSecret(name, value) ? "***" : value);
    return "# %s %s %s %s".formatted(entry.status(), request.method(), request.path(), shown);
  }

  private static boolean isSecret(String name, String value) {
    return SECRET_PARAMETER.matcher(name).matches() || SECRET_IN_JSON.matcher(value).find();
  }
}
