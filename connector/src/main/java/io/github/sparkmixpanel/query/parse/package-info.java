/**
 * Internal. Declares the reports' options, and turns their text into a query's values and back.
 *
 * <p>May use {@code query}'s values and {@code query.sql}.
 */
@NullMarked
package io.github.sparkmixpanel.query.parse;

import org.jspecify.annotations.NullMarked;
