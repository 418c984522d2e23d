package io.github.sparkmixpanel.sandbox;

import java.time.LocalDate;
import java.util.stream.Stream;

/** The profiles of a project. */
@FunctionalInterface
public interface ProfileSource {
  /** The profiles as they stand on this UTC day: the same ones, in one order, on every call. */
  Stream<Profile> asOf(LocalDate today);
}
