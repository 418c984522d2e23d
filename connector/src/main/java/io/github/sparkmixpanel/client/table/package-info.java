/**
 * Internal. What reports and listings share: a reply that becomes a small table.
 *
 * <p>May use {@code client.http}.
 */
@NullMarked
package io.github.sparkmixpanel.client.table;

import org.jspecify.annotations.NullMarked;
