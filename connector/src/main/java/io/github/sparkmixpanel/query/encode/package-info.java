/**
 * Internal. Writes a query as the JSON that Mixpanel expects.
 *
 * <p>May use {@code query}'s values, {@code query.parse} and {@code client.report}.
 */
@NullMarked
package io.github.sparkmixpanel.query.encode;

import org.jspecify.annotations.NullMarked;
