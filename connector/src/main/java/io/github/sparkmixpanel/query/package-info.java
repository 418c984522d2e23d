/**
 * What a report asks: the builders, which are public API, and the values that they hold. A value
 * marked {@code @Internal} is there for the connector to read.
 *
 * <p>May use its sub-packages, {@code account} and what that uses, and no Spark.
 */
@NullMarked
package io.github.sparkmixpanel.query;

import org.jspecify.annotations.NullMarked;
