/** Internal. DuckDB files: opening, loading and reading them. */
@NullMarked
package io.github.sparkmixpanel.store;

import org.jspecify.annotations.NullMarked;
