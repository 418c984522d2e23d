/**
 * Internal. Draws a report as a web page.
 *
 * <p>May use {@code chart} and what that uses.
 */
@NullMarked
package io.github.sparkmixpanel.chart.html;

import org.jspecify.annotations.NullMarked;
