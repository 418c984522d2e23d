package io.github.sparkmixpanel.query.compute.source;

import tools.jackson.databind.JsonNode;

/**
 * An event or a profile, from an engine that sorts them by user, phase, time and insert id. The
 * copies of an event then lie side by side.
 */
public interface SortedRow<R extends SortedRow<R>> {
  /** A user's profile comes first. */
  int PROFILE = 0;

  /** Then come the events that cohorts, frequencies and first times look at. */
  int BEHAVIOUR = 1;

  int REPORT = 2;

  String user();

  int phase();

  String name();

  /** Returns its time by the table's own clock. */
  long micros();

  JsonNode properties();

  boolean hasUserOf(R other);

  /** Rows alike in name, id, time and insert id are one event. Without an insert id, none are. */
  boolean isCopyOf(R other);
}
