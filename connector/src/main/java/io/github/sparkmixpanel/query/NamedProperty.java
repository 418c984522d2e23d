package io.github.sparkmixpanel.query;

record NamedProperty(String name) implements Property {}
