/**
 * Internal. Draws a report on a terminal.
 *
 * <p>May use {@code cli.chart} and {@code cli.output}.
 */
@NullMarked
package io.github.sparkmixpanel.cli.chart.text;

import org.jspecify.annotations.NullMarked;
