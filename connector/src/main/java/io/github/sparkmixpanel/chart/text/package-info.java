/**
 * Internal. Draws a report with characters.
 *
 * <p>May use {@code chart} and what that uses.
 */
@NullMarked
package io.github.sparkmixpanel.chart.text;

import org.jspecify.annotations.NullMarked;
