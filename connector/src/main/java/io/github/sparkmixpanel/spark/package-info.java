/** Internal. The entry points that Spark finds by name. */
@NullMarked
package io.github.sparkmixpanel.spark;

import org.jspecify.annotations.NullMarked;
