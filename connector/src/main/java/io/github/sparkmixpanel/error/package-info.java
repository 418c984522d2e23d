/** The exceptions that the connector throws. Public API. No message holds a secret. */
@NullMarked
package io.github.sparkmixpanel.error;

import org.jspecify.annotations.NullMarked;
