package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.support.Internal;

@Internal
public record SavedProperty(long id) implements Property {}
