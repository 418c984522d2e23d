/** Tests of the built jar on real Spark, against the sandbox. */
@NullMarked
package io.github.sparkmixpanel.it;

import org.jspecify.annotations.NullMarked;
