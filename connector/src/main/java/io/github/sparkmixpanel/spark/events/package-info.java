/** Internal. The scan of the {@code events} resource. */
@NullMarked
package io.github.sparkmixpanel.spark.events;

import org.jspecify.annotations.NullMarked;
