/**
 * Internal. Parses a SQL predicate into filters.
 *
 * <p>May use {@code query}'s values.
 */
@NullMarked
package io.github.sparkmixpanel.query.sql;

import org.jspecify.annotations.NullMarked;
