package io.github.sparkmixpanel.query;

/** An event given by its name alone, which takes its measurement from the query. */
record BareEvent(String event) implements Metric {}
