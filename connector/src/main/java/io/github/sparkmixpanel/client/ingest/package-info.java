/**
 * Internal. Mixpanel's ingestion API: rows into records, records into requests, and what became of
 * each.
 *
 * <p>May use {@code client.http}, {@code client.listing}, {@code client.export} and what those use.
 */
@NullMarked
package io.github.sparkmixpanel.client.ingest;

import org.jspecify.annotations.NullMarked;
