/**
 * Internal. What is drawn of a report, worked out from its query and its rows. Its sub-packages do
 * the drawing.
 *
 * <p>May use the root package, and whatever is below {@code store}.
 */
@NullMarked
package io.github.sparkmixpanel.chart;

import org.jspecify.annotations.NullMarked;
