/** Credentials, and how a read finds its own. */
@NullMarked
package io.github.sparkmixpanel.auth;

import org.jspecify.annotations.NullMarked;
