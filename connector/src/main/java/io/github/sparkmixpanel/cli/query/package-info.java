/**
 * Internal. The commands that run SQL and reports.
 *
 * <p>May use {@code cli.chart}, {@code cli.spark} and what those use.
 */
@NullMarked
package io.github.sparkmixpanel.cli.query;

import org.jspecify.annotations.NullMarked;
