/**
 * Internal. Requests for reports, and the readers that turn their replies into rows.
 *
 * <p>May use {@code client.table}, {@code client.export} and {@code client.http}.
 */
@NullMarked
package io.github.sparkmixpanel.client.report;

import org.jspecify.annotations.NullMarked;
