/**
 * Internal. What a computed report reads of its tables, whichever engine reads them, and how the
 * sorted rows reach the rules.
 *
 * <p>May use {@code query.compute.rules} and what that uses.
 */
@NullMarked
package io.github.sparkmixpanel.query.compute.source;

import org.jspecify.annotations.NullMarked;
