/**
 * Internal. Mixpanel's protocol, with a package for each part of its API.
 *
 * <p>May use {@code auth}, {@code option}, {@code support} and {@code error}, and no Spark.
 */
@NullMarked
package io.github.sparkmixpanel.client;

import org.jspecify.annotations.NullMarked;
