package io.github.sparkmixpanel.account.config;

import io.github.sparkmixpanel.account.Account;
import io.github.sparkmixpanel.account.Selection;
import io.github.sparkmixpanel.account.Target;
import io.github.sparkmixpanel.auth.Secret;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Option;
import io.github.sparkmixpanel.option.OptionTypes;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** config.toml, as it was when this was made. A table is checked when it is used. */
public final class ConfigFile {
  private static final String ACCOUNTS = "accounts";
  private static final String TARGETS = "targets";
  private static final String ACTIVE = "active";

  private final ConfigPaths configPaths;
  private final PrivateFile file;
  private final TomlDocument toml;

  public ConfigFile(ConfigPaths configPaths) {
    this.configPaths = configPaths;
    file = configPaths.config();
    toml = new TomlDocument(file);
  }

  /** Reads, changes and saves the file under its lock. */
  public static <T> T edit(ConfigPaths configPaths, Function<ConfigFile, T> change) {
    return configPaths
        .config()
        .locked(
            () -> {
              ConfigFile config = new ConfigFile(configPaths);
              T result = change.apply(config);
              config.normalize();
              config.toml.save();
              return result;
            });
  }

  public List<Account> accounts() {
    return toml.keys(ACCOUNTS).stream().sorted().map(this::account).toList();
  }

  public boolean hasAccount(String name) {
    return toml.keys(ACCOUNTS).contains(name);
  }

  public Account account(String name) {
    return AccountBlock.read(name, named(ACCOUNTS, "account", name));
  }

  public List<Target> targets() {
    return toml.keys(TARGETS).stream().sorted().map(this::target).toList();
  }

  public Target target(String name) {
    ConfigTable block =
        named(TARGETS, "target", name).allowOnly(List.of("account", "project", "workspace"));
    return new Target(
        name,
        block.text("account"),
        block.get("project", OptionTypes.ID),
        block.find("workspace", OptionTypes.ID));
  }

  /** Replaces a target by its account, project and workspace. */
  public Selection expand(Selection selection) {
    return selection
        .target()
        .map(this::target)
        .map(
            t ->
                new Selection(
                    Optional.of(t.account()),
                    Optional.of(t.project()),
                    t.workspace(),
                    Optional.empty()))
        .orElse(selection);
  }

  public Optional<String> activeAccount() {
    return active().findText("account");
  }

  public Optional<Long> activeWorkspace() {
    return active().find("workspace", OptionTypes.ID);
  }

  public Map<String, Secret> headers() {
    if (!toml.table("settings").has("custom_header")) {
      return Map.of();
    }
    ConfigTable header = toml.table("settings", "custom_header");
    return CustomHeaders.of(
        header.text("name"), header.text("value"), header.place().apply("name"));
  }

  public Account put(Account account) {
    toml.put(List.of(ACCOUNTS, account.name()), AccountBlock.write(account));
    return account;
  }

  public Target put(Target target) {
    Map<String, Serializable> block = new LinkedHashMap<>();
    block.put("account", target.account());
    block.put("project", Long.toString(target.project()));
    target.workspace().ifPresent(id -> block.put("workspace", id));
    toml.put(List.of(TARGETS, target.name()), block);
    return target;
  }

  public void setActive(Optional<String> account, Optional<Long> workspace) {
    Map<String, Serializable> block = new LinkedHashMap<>();
    account.ifPresent(name -> block.put("account", name));
    workspace.ifPresent(id -> block.put("workspace", id));
    if (block.isEmpty()) {
      toml.remove(ACTIVE);
    } else {
      toml.put(List.of(ACTIVE), block);
    }
  }

  public void removeAccount(String name) {
    named(ACCOUNTS, "account", name);
    toml.remove(ACCOUNTS, name);
  }

  public Target removeTarget(String name) {
    Target target = target(name);
    toml.remove(TARGETS, name);
    return target;
  }

  /** Checks every table, and rewrites it in the only spelling that Mixpanel's client reads. */
  public void normalize() {
    accounts().forEach(this::put);
    targets().forEach(this::put);
    setActive(activeAccount(), activeWorkspace());
  }

  private ConfigTable active() {
    return toml.table(ACTIVE).allowOnly(List.of("account", "workspace"));
  }

  private ConfigTable named(String table, String kind, String name) {
    List<String> names = toml.keys(table);
    if (!names.contains(name)) {
      throw new ConfigException(
          "There is no %s %s in %s. %s"
              .formatted(
                  kind,
                  Option.quote(name),
                  file,
                  names.isEmpty()
                      ? configPaths
                          .missingConfig()
                          .orElse("Add one with mp-spark " + kind + " add.")
                      : "It has: " + String.join(", ", names) + "."));
    }
    return toml.table(table, name);
  }
}
