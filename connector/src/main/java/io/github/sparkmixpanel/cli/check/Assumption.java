package io.github.sparkmixpanel.cli.check;

/** What can be checked in a few requests. Each has a row in docs/reference/assumptions.md. */
public enum Assumption {
  TIME_ZONE,
  PROCESSING_TIME,
  PROCESSING_FILTER,
  PROPERTY_FILTER,
  LONG_URL,
  LONG_RANGE,
  TODAY,
  PROFILE_TOTAL,
  PROFILE_PAGES,
  PROFILE_IDS,
  PROFILE_PROPERTIES,
  INLINE_REPORT
}
