package io.github.sparkmixpanel.client.files;

import io.github.sparkmixpanel.support.json.MalformedJsonException;
import java.util.Optional;
import java.util.Set;

/** What a sound record is, as the names of its members tell. */
enum RecordKind {
  EVENT("an event; read it with load(\"events\")"),
  PROFILE("a profile; read it with load(\"profiles\")"),
  IDENTITY("an identity mapping; read it with load(\"identities\")"),
  SCHEMATIZED(
      "a row of a schematized pipeline, which has a column for each property; read it with spark.read.json");

  private final String advice;

  RecordKind(String advice) {
    this.advice = advice;
  }

  static Optional<RecordKind> of(Set<String> names) {
    if (names.contains("event") || names.contains("event_name")) {
      return Optional.of(EVENT);
    }
    if (names.contains("resolved_distinct_id")) {
      return Optional.of(IDENTITY);
    }
    if (names.contains("$distinct_id")
        || names.contains("results")
        || (names.containsAll(Set.of("distinct_id", "properties")) && !names.contains("time"))) {
      return Optional.of(PROFILE);
    }
    return names.stream().anyMatch(name -> name.startsWith("mp_"))
        ? Optional.of(SCHEMATIZED)
        : Optional.empty();
  }

  /** Fails on a record of another known kind. */
  void refuseOthers(Set<String> names) throws MalformedJsonException {
    Optional<RecordKind> other = of(names).filter(kind -> kind != this);
    if (other.isPresent()) {
      throw MalformedJsonException.foreign("it is " + other.get().advice);
    }
  }
}
