package io.github.sparkmixpanel.client.ingest;

import io.github.sparkmixpanel.support.io.Sha256;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A row's record, and what the check of a whole write needs to know of it.
 *
 * @param subject names the event or the profile; null if other rows for it can do no harm
 * @param variant differs between two rows of one subject that may be in conflict
 */
public record EncodedRow(ByteBuffer record, @Nullable String subject, long variant) {
  static long variantOf(byte[] content) {
    return ByteBuffer.wrap(Sha256.newDigest().digest(content)).getLong();
  }
}
