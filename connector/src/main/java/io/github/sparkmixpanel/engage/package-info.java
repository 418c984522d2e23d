/** Internal. Pages through Mixpanel's user and group profiles. */
@NullMarked
package io.github.sparkmixpanel.engage;

import org.jspecify.annotations.NullMarked;
