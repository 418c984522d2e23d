package io.github.sparkmixpanel.query.compute.source;

import java.util.List;

/**
 * A column of a table that a report reads, or a field inside one.
 *
 * @param path the column's name, and then those of the fields that lead to this one
 * @param property the one that it holds: its name, unless the connector had to change that
 * @param type as the engine writes it, for messages
 * @param fields those of a struct
 */
public record SourceColumn(
    List<String> path, String property, Kind kind, String type, List<SourceColumn> fields) {
  /** As much of a type as a report must know. */
  public enum Kind {
    TEXT,
    WHOLE_NUMBER,
    /** A number that may have a fraction. */
    NUMBER,
    INSTANT,
    /** A time without a zone. */
    WALL_CLOCK,
    DATE,
    STRUCT,
    MAP_OF_TEXT,
    MAP,
    OTHER;

    boolean hasParts() {
      return this == STRUCT || this == MAP_OF_TEXT || this == MAP;
    }
  }

  public String name() {
    return path.get(path.size() - 1);
  }
}
