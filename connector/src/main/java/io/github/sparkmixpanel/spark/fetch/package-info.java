/**
 * Internal. Runs a read as one Spark job for each chunk or page, or on the driver.
 *
 * <p>May use {@code spark.scan} and what that uses.
 */
@NullMarked
package io.github.sparkmixpanel.spark.fetch;

import org.jspecify.annotations.NullMarked;
