package io.github.sparkmixpanel.query;

/** How many of several conditions must hold. */
enum Combinator {
  ALL,
  ANY;

  String sql() {
    return this == ALL ? "and" : "or";
  }

  Combinator opposite() {
    return this == ALL ? ANY : ALL;
  }
}
