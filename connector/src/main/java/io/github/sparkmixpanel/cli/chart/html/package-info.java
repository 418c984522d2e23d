/**
 * Internal. Draws a report as a web page.
 *
 * <p>May use {@code cli.chart} and {@code cli.output}.
 */
@NullMarked
package io.github.sparkmixpanel.cli.chart.html;

import org.jspecify.annotations.NullMarked;
