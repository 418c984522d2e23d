package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.support.Internal;

/** An event given by its name alone, which takes its measurement from the query. */
@Internal
public record BareEvent(String event) implements Metric {}
