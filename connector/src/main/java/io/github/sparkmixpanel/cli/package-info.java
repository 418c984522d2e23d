/** The {@code mp-spark} command. Only a fetch may load a class of Spark's. */
@NullMarked
package io.github.sparkmixpanel.cli;

import org.jspecify.annotations.NullMarked;
