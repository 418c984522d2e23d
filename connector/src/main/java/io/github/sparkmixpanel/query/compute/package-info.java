/**
 * Internal. What Mixpanel's counting rules are made of: time, properties, filters, segments and
 * tallies. See docs/reference/counting.md.
 *
 * <p>May use the other packages of {@code query}, and no Spark.
 */
@NullMarked
package io.github.sparkmixpanel.query.compute;

import org.jspecify.annotations.NullMarked;
