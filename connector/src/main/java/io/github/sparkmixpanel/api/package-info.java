/** Internal. HTTP, retries and pacing. */
@NullMarked
package io.github.sparkmixpanel.api;

import org.jspecify.annotations.NullMarked;
