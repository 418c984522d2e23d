/**
 * Internal. What is drawn of a report, worked out from its query and its rows. Its sub-packages do
 * the drawing. No number here is a sum or an average of rows: uniques and rates have none.
 *
 * <p>May use {@code cli.output}.
 */
@NullMarked
package io.github.sparkmixpanel.cli.chart;

import org.jspecify.annotations.NullMarked;
