package io.github.sparkmixpanel.account;

import io.github.sparkmixpanel.account.config.ConfigFile;
import io.github.sparkmixpanel.account.config.ConfigPaths;
import io.github.sparkmixpanel.account.resolve.ActiveSession;
import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.Option;
import java.util.List;

/** The saved targets. Get it from {@link Accounts#targets}. */
public final class Targets {
  private final ConfigPaths configPaths;

  Targets(ConfigPaths configPaths) {
    this.configPaths = configPaths;
  }

  public List<Target> list() {
    return new ConfigFile(configPaths).targets();
  }

  public Target show(String name) {
    return new ConfigFile(configPaths).target(name);
  }

  /** Saves a new target, whose account must exist. */
  public Target add(Target target) {
    if (!target.name().matches("\\S(\\P{Cntrl}*\\S)?")) {
      throw new ConfigException(
          "The target name is %s: use one line of text.".formatted(Option.quote(target.name())));
    }
    return ConfigFile.edit(
        configPaths,
        config -> {
          config.account(target.account());
          if (config.targets().stream().anyMatch(other -> other.name().equals(target.name()))) {
            throw new ConfigException(
                "The target '%s' already exists. Remove it, or choose another name."
                    .formatted(target.name()));
          }
          return config.put(target);
        });
  }

  public Target remove(String name) {
    return ConfigFile.edit(configPaths, config -> config.removeTarget(name));
  }

  /** Makes it the active session, and its project the account's default. */
  public Selection use(String name) {
    return ConfigFile.edit(
        configPaths, config -> ActiveSession.switchTo(Selection.ofTarget(name), config));
  }
}
