/**
 * Internal. Runs a read part by part: each chunk or page as a Spark job of its own, or on the
 * driver.
 *
 * <p>May use {@code spark} and what that uses.
 */
@NullMarked
package io.github.sparkmixpanel.fetch;

import org.jspecify.annotations.NullMarked;
