/**
 * Internal. Reads and writes config.toml, token files and bridge files.
 *
 * <p>May use {@code account}'s values and {@code client}.
 */
@NullMarked
package io.github.sparkmixpanel.account.config;

import org.jspecify.annotations.NullMarked;
