/**
 * Internal. Runs a Workspace's fetch as one Spark job for each chunk or page.
 *
 * <p>May use {@code spark.write.duckdb} and what that uses.
 */
@NullMarked
package io.github.sparkmixpanel.spark.fetch;

import org.jspecify.annotations.NullMarked;
