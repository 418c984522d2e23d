package io.github.sparkmixpanel.query;

import java.util.Map;

/** A property by name, a saved custom property, or an {@link InlineProperty}. */
public sealed interface Property permits NamedProperty, SavedProperty, InlineProperty {
  static Property named(String name) {
    return new NamedProperty(name);
  }

  /** Refers to a custom property that is saved in the project. */
  static Property saved(long id) {
    return new SavedProperty(id);
  }

  /** Starts a custom property such as {@code A * B}; give each letter an input. */
  static InlineProperty formula(String formula) {
    return new InlineProperty(formula, Map.of(), null, ResourceType.EVENTS);
  }
}
