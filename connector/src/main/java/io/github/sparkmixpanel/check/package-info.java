/** Internal. Tests what the connector assumes of Mixpanel against a user's own project. */
@NullMarked
package io.github.sparkmixpanel.check;

import org.jspecify.annotations.NullMarked;
