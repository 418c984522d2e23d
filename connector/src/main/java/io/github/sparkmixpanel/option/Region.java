package io.github.sparkmixpanel.option;

/** Where a project's data resides. */
public enum Region {
  US,
  EU,
  IN
}
