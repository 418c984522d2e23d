/**
 * Internal. Decides which days a sync reads, from what the file knows of its table.
 *
 * <p>May use {@code store} and what that uses.
 */
@NullMarked
package io.github.sparkmixpanel.store.sync;

import org.jspecify.annotations.NullMarked;
