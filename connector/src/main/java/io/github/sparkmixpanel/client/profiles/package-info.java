/**
 * Internal. Profiles, page by page from one snapshot.
 *
 * <p>May use {@code client.http}.
 */
@NullMarked
package io.github.sparkmixpanel.client.profiles;

import org.jspecify.annotations.NullMarked;
