/**
 * How an option is declared, parsed and named in errors. Only {@code Region} is public API.
 *
 * <p>May use {@code error} and {@code support}.
 */
@NullMarked
package io.github.sparkmixpanel.option;

import org.jspecify.annotations.NullMarked;
