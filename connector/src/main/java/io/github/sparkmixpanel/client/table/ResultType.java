package io.github.sparkmixpanel.client.table;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The types that a result's column can have, and the Java class of their values. */
public enum ResultType {
  STRING(String.class),
  INT(Integer.class),
  BIGINT(Long.class),
  DOUBLE(Double.class),
  BOOLEAN(Boolean.class),
  DATE(LocalDate.class),
  TIMESTAMP(Instant.class),
  /** A time on the project's clock, for which Mixpanel names no zone. */
  TIMESTAMP_NTZ(LocalDateTime.class),
  STRING_ARRAY(List.class);

  private final Class<?> javaClass;

  ResultType(Class<?> javaClass) {
    this.javaClass = javaClass;
  }

  public ResultColumn named(String name) {
    return new ResultColumn(name, this);
  }

  boolean admits(@Nullable Object value) {
    return value == null || javaClass.isInstance(value);
  }
}
