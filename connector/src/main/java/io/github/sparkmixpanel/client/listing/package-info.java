/**
 * Internal. The lists of what a project holds, such as its event names and cohorts.
 *
 * <p>May use {@code client.table} and {@code client.http}.
 */
@NullMarked
package io.github.sparkmixpanel.client.listing;

import org.jspecify.annotations.NullMarked;
