/**
 * Internal. Runs a sync: plans days, downloads each once, compares, applies and reports.
 *
 * <p>May use its sub-packages, {@code fetch}, {@code workspace}, {@code spark} and what that uses.
 */
@NullMarked
package io.github.sparkmixpanel.sync;

import org.jspecify.annotations.NullMarked;
