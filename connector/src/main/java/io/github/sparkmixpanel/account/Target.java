package io.github.sparkmixpanel.account;

import java.util.Optional;

/** A saved account, project and workspace, under one name. */
public record Target(String name, String account, long project, Optional<Long> workspace) {
  public static Target of(String name, String account, long project) {
    return new Target(name, account, project, Optional.empty());
  }

  public Target withWorkspace(long id) {
    return new Target(name, account, project, Optional.of(id));
  }
}
