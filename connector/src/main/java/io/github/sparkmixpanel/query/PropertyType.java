package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.support.Internal;
import java.util.List;

/** How Mixpanel reads a property. Only formula inputs and cohort criteria take {@link #LIST}. */
public enum PropertyType {
  STRING,
  NUMBER,
  BOOLEAN,
  DATETIME,
  LIST;

  @Internal
  public static List<PropertyType> scalars() {
    return List.of(STRING, NUMBER, BOOLEAN, DATETIME);
  }
}
