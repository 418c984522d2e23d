/**
 * Internal. Sends requests, keeps them within the rate limits, and retries them.
 *
 * <p>May use {@code client.context}, {@code client.proxy}.
 */
@NullMarked
package io.github.sparkmixpanel.client.http;

import org.jspecify.annotations.NullMarked;
