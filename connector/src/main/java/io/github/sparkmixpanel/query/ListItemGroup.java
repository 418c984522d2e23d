package io.github.sparkmixpanel.query;

record ListItemGroup(String list, String field, PropertyType type) implements GroupBy {}
