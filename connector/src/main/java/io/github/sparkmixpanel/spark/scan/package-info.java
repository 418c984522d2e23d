/** Internal. What every kind of scan shares. */
@NullMarked
package io.github.sparkmixpanel.spark.scan;

import org.jspecify.annotations.NullMarked;
