package io.github.sparkmixpanel.spark.write.mixpanel;

import io.github.sparkmixpanel.client.context.UsageCounters;
import io.github.sparkmixpanel.client.ingest.ByteQuota;
import java.util.List;
import org.apache.spark.sql.connector.write.WriterCommitMessage;
import org.jspecify.annotations.Nullable;

/**
 * What one task sent.
 *
 * @param spent the bytes that still count against the project's minute
 * @param firstRefusal the reason, and which row
 * @param firstRecord only of a dry run
 */
record TaskReport(
    UsageCounters usage,
    List<ByteQuota.Spent> spent,
    @Nullable String firstRefusal,
    @Nullable String firstRecord)
    implements WriterCommitMessage {}
