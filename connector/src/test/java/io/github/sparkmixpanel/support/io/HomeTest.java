package io.github.sparkmixpanel.support.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HomeTest {
  @ParameterizedTest
  @CsvSource({
    "/srv/app, /var/www,  www-data, /srv/app",
    "/srv/app, /home/ann, ann,      /srv/app",
    "/srv/app, ?,         ?,        /srv/app",
    "/srv/app, /moved,    www-data, /moved",
    "/srv/app, /var/www,  ann,      /var/www",
    "' ',      /var/www,  www-data, /var/www",
    ",         /var/www,  www-data, /var/www"
  })
  void theVariableWinsUnlessUserHomeWasMoved(
      String variable, Path ofJava, String user, Path expected, @TempDir Path folder)
      throws IOException {
    Path users =
        Files.writeString(
            folder.resolve("users"), "# Users\nwww-data:x:33:33::/var/www/:/usr/sbin/nologin\n");

    assertThat(HomeFolder.folder(variable, ofJava, user, users)).isEqualTo(expected);
  }
}
