/**
 * Internal. What a sync asks of any kind of table, and the work that all kinds share.
 *
 * <p>May use {@code sync.rules}, {@code spark} and what that uses.
 */
@NullMarked
package io.github.sparkmixpanel.sync.table;

import org.jspecify.annotations.NullMarked;
