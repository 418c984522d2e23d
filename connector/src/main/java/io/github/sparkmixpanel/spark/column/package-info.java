/** Internal. Typed columns for events and profiles. */
@NullMarked
package io.github.sparkmixpanel.spark.column;

import org.jspecify.annotations.NullMarked;
