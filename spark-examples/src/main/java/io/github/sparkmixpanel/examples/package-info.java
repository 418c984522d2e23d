/** Runnable Spark jobs that use the connector. */
@NullMarked
package io.github.sparkmixpanel.examples;

import org.jspecify.annotations.NullMarked;
