/** Internal. Turns Mixpanel's raw export into events, each exactly once. */
@NullMarked
package io.github.sparkmixpanel.export;

import org.jspecify.annotations.NullMarked;
