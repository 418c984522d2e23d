package io.github.sparkmixpanel.account.config;

import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.option.Region;
import io.github.sparkmixpanel.option.Spelling;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Where Mixpanel's client keeps its files.
 *
 * @param named the paths that variables gave, by the variable's name
 */
public record ConfigPaths(Path home, Map<String, Path> named) {
  private static final String AUTH_FILE = "MP_AUTH_FILE";
  private static final String CONFIG_PATH = "MP_CONFIG_PATH";
  private static final String STORAGE_DIR = "MP_STORAGE_DIR";
  private static final String OLD_STORAGE_DIR = "MP_OAUTH_STORAGE_DIR";

  public static ConfigPaths of(Environment environment) {
    Map<String, Path> named = new HashMap<>();
    for (String variable : List.of(AUTH_FILE, CONFIG_PATH, STORAGE_DIR, OLD_STORAGE_DIR)) {
      environment.path(variable).ifPresent(path -> named.put(variable, path));
    }
    return new ConfigPaths(environment.home(), Map.copyOf(named));
  }

  public PrivateFile config() {
    return file(named.getOrDefault(CONFIG_PATH, home.resolve(".mp/config.toml")));
  }

  public Path folderOf(String account) {
    return root().resolve("accounts").resolve(AccountNames.checked(account));
  }

  public PrivateFile tokens(String account) {
    return file(folderOf(account).resolve("tokens.json"));
  }

  public PrivateFile me(String account) {
    return file(folderOf(account).resolve("me.json"));
  }

  public PrivateFile registration(Region region) {
    return file(root().resolve("oauth/client_" + Spelling.of(region) + ".json"));
  }

  public List<Path> bridgePaths() {
    return named.containsKey(AUTH_FILE)
        ? List.of(named.get(AUTH_FILE))
        : List.of(home.resolve(".claude/mixpanel/auth.json"), Path.of("mixpanel_auth.json"));
  }

  public Optional<PrivateFile> bridge() {
    return bridgePaths().stream().map(this::file).filter(PrivateFile::exists).findFirst();
  }

  public PrivateFile file(Path path) {
    return new PrivateFile(path.toAbsolutePath().normalize(), home);
  }

  /** Returns a sentence if the variable names a file that is not there, as a typo would. */
  public Optional<String> missingBridge() {
    return missing(AUTH_FILE);
  }

  public Optional<String> missingConfig() {
    return missing(CONFIG_PATH);
  }

  public Optional<String> missingRoot() {
    return missing(rootVariable());
  }

  private Optional<String> missing(String variable) {
    return Optional.ofNullable(named.get(variable))
        .map(this::file)
        .filter(file -> !file.exists())
        .map(file -> "%s names '%s', which does not exist.".formatted(variable, file));
  }

  private Path root() {
    return named.getOrDefault(rootVariable(), home.resolve(".mp"));
  }

  private String rootVariable() {
    return named.containsKey(STORAGE_DIR) ? STORAGE_DIR : OLD_STORAGE_DIR;
  }
}
