package io.github.sparkmixpanel.sandbox.report;

import java.time.LocalDate;
import java.util.stream.Stream;

/** The events that reports are computed from. */
@FunctionalInterface
public interface History {

  /** The events of these UTC days, both inclusive, in any order. */
  Stream<Occurrence> between(LocalDate from, LocalDate to);
}
