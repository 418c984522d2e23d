/** Internal. Scans a table that one request on the driver returns whole, such as a report. */
@NullMarked
package io.github.sparkmixpanel.spark.report;

import org.jspecify.annotations.NullMarked;
