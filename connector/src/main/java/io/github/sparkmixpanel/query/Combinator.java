package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.support.Internal;

/** How many of several conditions must hold. */
@Internal
public enum Combinator {
  ALL,
  ANY;

  public String sql() {
    return this == ALL ? "and" : "or";
  }

  public Combinator opposite() {
    return this == ALL ? ANY : ALL;
  }
}
