package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.support.Internal;

@Internal
public record ListItemGroup(String list, String field, PropertyType type) implements GroupBy {}
