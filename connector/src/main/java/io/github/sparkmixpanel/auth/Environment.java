package io.github.sparkmixpanel.auth;

import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.declared.ConnectionOptions;
import io.github.sparkmixpanel.support.io.HomeFolder;
import java.net.URI;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The variables, read on the driver only. An empty one counts as unset. */
public final class Environment {
  private static final Map<Option<?>, String> VARIABLES =
      Map.of(
          ConnectionOptions.USERNAME,
          "MP_USERNAME",
          ConnectionOptions.SECRET,
          "MP_SECRET",
          ConnectionOptions.OAUTH_TOKEN,
          "MP_OAUTH_TOKEN",
          ConnectionOptions.API_SECRET,
          "MP_API_SECRET",
          ConnectionOptions.PROJECT_ID,
          "MP_PROJECT_ID",
          ConnectionOptions.WORKSPACE_ID,
          "MP_WORKSPACE_ID",
          ConnectionOptions.REGION,
          "MP_REGION",
          ConnectionOptions.BASE_URL,
          "MP_API_BASE_URL",
          ConnectionOptions.APP_BASE_URL,
          "MP_APP_BASE_URL");

  private final Map<String, String> variables;

  public Environment(Map<String, String> variables) {
    this.variables = Map.copyOf(variables);
  }

  public static Environment system() {
    return new Environment(ofProcess());
  }

  public static Map<String, String> ofProcess() {
    Map<String, String> variables = new HashMap<>(System.getenv());
    variables.put("HOME", HomeFolder.folder().toString());
    return variables;
  }

  /** Returns the variable that stands in for an option, if one does. */
  public static Optional<String> variableFor(Option<?> option) {
    return Optional.ofNullable(VARIABLES.get(option));
  }

  public <T> Optional<T> find(Option<T> option) {
    return variableFor(option)
        .flatMap(name -> get(name).map(text -> option.parse(text, "The variable " + name)));
  }

  public @Nullable URI baseUrl() {
    return find(ConnectionOptions.BASE_URL).orElse(null);
  }

  public @Nullable URI appBaseUrl() {
    return find(ConnectionOptions.APP_BASE_URL).orElse(null);
  }

  public Path home() {
    return get("HOME").map(Path::of).orElseGet(HomeFolder::folder).toAbsolutePath().normalize();
  }

  public Optional<Path> path(String name) {
    return get(name)
        .map(text -> text.matches("~(/.*)?") ? Path.of(home() + text.substring(1)) : Path.of(text));
  }

  public Optional<String> get(String name) {
    return Optional.ofNullable(variables.get(name)).filter(text -> !text.isBlank());
  }
}
