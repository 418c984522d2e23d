/** Internal. The scan of the {@code profiles} resource. */
@NullMarked
package io.github.sparkmixpanel.spark.profiles;

import org.jspecify.annotations.NullMarked;
