/** Internal. Lists what can be read, and checks a read's options against it. */
@NullMarked
package io.github.sparkmixpanel.resource;

import org.jspecify.annotations.NullMarked;
