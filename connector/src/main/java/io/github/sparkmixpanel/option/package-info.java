/** Internal. Declares each option once, and parses and checks what users give. */
@NullMarked
package io.github.sparkmixpanel.option;

import org.jspecify.annotations.NullMarked;
