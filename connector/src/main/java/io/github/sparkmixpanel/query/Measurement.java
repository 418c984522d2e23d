package io.github.sparkmixpanel.query;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

record Measurement(
    MathType math,
    @Nullable Property property,
    @Nullable PerUser perUser,
    @Nullable BigDecimal percentile) {
  static final Measurement TOTAL = new Measurement(MathType.TOTAL, null, null, null);
}
