/**
 * Internal. Loads staged rows into a table in one transaction, keeping one row for each key.
 *
 * <p>May use {@code store} and what that uses.
 */
@NullMarked
package io.github.sparkmixpanel.store.load;

import org.jspecify.annotations.NullMarked;
