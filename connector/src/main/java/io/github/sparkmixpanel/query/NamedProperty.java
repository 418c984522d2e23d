package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.support.Internal;

@Internal
public record NamedProperty(String name) implements Property {}
