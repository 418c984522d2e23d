package io.github.sparkmixpanel.query.compute;

import tools.jackson.databind.JsonNode;

/** Finds one property's value. */
@FunctionalInterface
public interface PropertyReader {
  JsonNode read(UserState user, JsonNode properties);
}
