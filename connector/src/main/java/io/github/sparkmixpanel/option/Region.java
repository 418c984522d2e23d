package io.github.sparkmixpanel.option;

/** Where a project's data resides. Public API. */
public enum Region {
  US,
  EU,
  IN
}
