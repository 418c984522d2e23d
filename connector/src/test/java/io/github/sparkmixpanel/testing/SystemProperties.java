package io.github.sparkmixpanel.testing;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Sets JVM properties until the test ends. */
public final class SystemProperties implements AfterEachCallback {
  private final Map<String, Optional<String>> before = new HashMap<>();

  public void set(String name, Object value) {
    before.putIfAbsent(name, Optional.ofNullable(System.setProperty(name, value.toString())));
  }

  public void clear(String name) {
    before.putIfAbsent(name, Optional.ofNullable(System.clearProperty(name)));
  }

  @Override
  public void afterEach(ExtensionContext context) {
    before.forEach(
        (name, value) ->
            value.ifPresentOrElse(
                text -> System.setProperty(name, text), () -> System.clearProperty(name)));
  }
}
