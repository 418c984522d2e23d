package io.github.sparkmixpanel.account;

import io.github.sparkmixpanel.error.ConfigException;
import io.github.sparkmixpanel.option.declared.ConnectionOptions;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Any of an account, a project and a workspace, or else a saved target that names all three.
 *
 * <pre>{@code
 * Selection.ofAccount("team").withProject(123)
 * }</pre>
 */
public record Selection(
    Optional<String> account,
    Optional<Long> project,
    Optional<Long> workspace,
    Optional<String> target) {
  public static final Selection NONE =
      new Selection(Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());

  public Selection {
    if (target.isPresent()
        && Stream.of(account, project, workspace).anyMatch(Optional::isPresent)) {
      throw new ConfigException(
          "The target '%s' already names an account, a project and a workspace: give it or them."
              .formatted(target.get()));
    }
    project.ifPresent(id -> requireId("project", id));
    workspace.ifPresent(id -> requireId("workspace", id));
  }

  public static Selection ofAccount(String name) {
    return NONE.withAccount(name);
  }

  public static Selection ofProject(long id) {
    return NONE.withProject(id);
  }

  public static Selection ofWorkspace(long id) {
    return NONE.withWorkspace(id);
  }

  public static Selection ofTarget(String name) {
    return new Selection(Optional.empty(), Optional.empty(), Optional.empty(), Optional.of(name));
  }

  public Selection withAccount(String name) {
    return new Selection(Optional.of(name), project, workspace, target);
  }

  public Selection withProject(long id) {
    return new Selection(account, Optional.of(id), workspace, target);
  }

  public Selection withWorkspace(long id) {
    return new Selection(account, project, Optional.of(id), target);
  }

  /** Returns the options that make a Spark read use this selection. */
  public Map<String, String> toOptions() {
    Map<String, String> options = new LinkedHashMap<>();
    account.ifPresent(name -> options.put(ConnectionOptions.ACCOUNT.name(), name));
    project.ifPresent(id -> options.put(ConnectionOptions.PROJECT_ID.name(), id.toString()));
    workspace.ifPresent(id -> options.put(ConnectionOptions.WORKSPACE_ID.name(), id.toString()));
    target.ifPresent(name -> options.put(ConnectionOptions.TARGET.name(), name));
    return Collections.unmodifiableMap(options);
  }

  private static void requireId(String what, long id) {
    if (id <= 0) {
      throw new ConfigException("The %s is %s: use a positive id.".formatted(what, id));
    }
  }
}
