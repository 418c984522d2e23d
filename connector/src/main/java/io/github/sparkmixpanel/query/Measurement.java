package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.support.Internal;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

@Internal
public record Measurement(
    MathType math,
    @Nullable Property property,
    @Nullable PerUser perUser,
    @Nullable BigDecimal percentile) {
  static final Measurement TOTAL = new Measurement(MathType.TOTAL, null, null, null);
}
