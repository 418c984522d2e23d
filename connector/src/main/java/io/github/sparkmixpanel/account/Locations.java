package io.github.sparkmixpanel.account;

import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.option.Region;
import io.github.sparkmixpanel.option.Spelling;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Where Mixpanel's client keeps its files. */
record Locations(Path home, Path root, Path configPath, List<Path> bridgePaths) {
  static final Path LOCAL_BRIDGE = Path.of("mixpanel_auth.json");

  static Locations of(Environment environment) {
    Path home = environment.home();
    return new Locations(
        home,
        environment
            .path("MP_STORAGE_DIR")
            .or(() -> environment.path("MP_OAUTH_STORAGE_DIR"))
            .orElse(home.resolve(".mp")),
        environment.path("MP_CONFIG_PATH").orElse(home.resolve(".mp/config.toml")),
        environment
            .path("MP_AUTH_FILE")
            .map(List::of)
            .orElse(List.of(home.resolve(".claude/mixpanel/auth.json"), LOCAL_BRIDGE)));
  }

  PrivateFile config() {
    return file(configPath);
  }

  Path folderOf(String account) {
    return root.resolve("accounts").resolve(AccountNames.checked(account));
  }

  PrivateFile tokens(String account) {
    return file(folderOf(account).resolve("tokens.json"));
  }

  PrivateFile me(String account) {
    return file(folderOf(account).resolve("me.json"));
  }

  PrivateFile registration(Region region) {
    return file(root.resolve("oauth/client_" + Spelling.of(region) + ".json"));
  }

  Optional<PrivateFile> bridge() {
    return bridgePaths.stream().map(this::file).filter(PrivateFile::exists).findFirst();
  }

  PrivateFile file(Path path) {
    return new PrivateFile(path.toAbsolutePath().normalize(), home);
  }
}
