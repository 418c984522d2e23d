package io.github.sparkmixpanel.spark.write.mixpanel;

import io.github.sparkmixpanel.client.context.UsageCounters;
import java.util.Optional;

/**
 * What a write sent, or what a dry run would have.
 *
 * @param firstRecord only of a dry run
 */
public record WriteResult(UsageCounters total, Optional<String> firstRecord) {}
