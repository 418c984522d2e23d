/** Internal. Turns Spark's filters into requests that return a superset of the rows. */
@NullMarked
package io.github.sparkmixpanel.spark.filter;

import org.jspecify.annotations.NullMarked;
