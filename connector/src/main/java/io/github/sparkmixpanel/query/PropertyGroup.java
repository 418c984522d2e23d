package io.github.sparkmixpanel.query;

import io.github.sparkmixpanel.support.Internal;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** A breakdown by a property. Start with {@link GroupBy#property}. */
public record PropertyGroup(
    Property property, PropertyType type, @Internal @Nullable Buckets buckets) implements GroupBy {
  @Internal
  public record Buckets(BigDecimal size, @Nullable BigDecimal min, @Nullable BigDecimal max) {}

  public PropertyGroup type(PropertyType newType) {
    return new PropertyGroup(property, newType, buckets);
  }

  /** Reads the property as a number, and leaves the bounds to Mixpanel. */
  public PropertyGroup buckets(Number size) {
    return with(new Buckets(Decimals.of(size), null, null));
  }

  public PropertyGroup buckets(Number size, Number min, Number max) {
    return with(new Buckets(Decimals.of(size), Decimals.of(min), Decimals.of(max)));
  }

  private PropertyGroup with(Buckets newBuckets) {
    return new PropertyGroup(property, PropertyType.NUMBER, newBuckets);
  }
}
