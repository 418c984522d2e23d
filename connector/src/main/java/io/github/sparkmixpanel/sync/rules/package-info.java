/**
 * Internal. The rules of a sync: which days to read, and what an answer may do to a table.
 *
 * <p>May use {@code client.export} and what that uses. It knows neither Spark nor SQL.
 */
@NullMarked
package io.github.sparkmixpanel.sync.rules;

import org.jspecify.annotations.NullMarked;
