/** Internal. Where a stream of events stands, and what its next micro-batch reads. */
@NullMarked
package io.github.sparkmixpanel.spark.stream;

import org.jspecify.annotations.NullMarked;
