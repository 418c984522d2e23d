package io.github.sparkmixpanel.cli.account;

import io.github.sparkmixpanel.account.LoginPrompt;
import io.github.sparkmixpanel.account.Me;
import io.github.sparkmixpanel.cli.output.Terminal;
import java.io.IOException;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Takes a user through a login on a terminal. */
record TerminalPrompt(Terminal terminal, boolean opensBrowser) implements LoginPrompt {
  private static final long POLL_MILLIS = 50;

  @Override
  public void visit(URI page) {
    terminal.tell("Log in to Mixpanel at:\n" + page);
    if (!opensBrowser) {
      terminal.tell(
          "If that browser is on another machine, paste here the address that it ends on.");
      return;
    }
    try {
      new ProcessBuilder(Stream.concat(opener().stream(), Stream.of(page.toString())).toList())
          .redirectErrorStream(true)
          .redirectOutput(ProcessBuilder.Redirect.DISCARD)
          .start();
    } catch (IOException noBrowser) {
      terminal.tell("No browser could be started. Open the address yourself, or use --no-browser.");
    }
  }

  /** Polls, because a blocked read would go on to swallow the choice of a project. */
  @Override
  public Optional<String> pastedRedirect() {
    try {
      while (!opensBrowser) {
        String line = terminal.in().available() > 0 ? terminal.ask("") : "";
        if (!line.isEmpty()) {
          return Optional.of(line);
        }
        Thread.sleep(POLL_MILLIS);
      }
    } catch (IOException noInput) {
      return Optional.empty();
    } catch (InterruptedException answeredMeanwhile) {
      Thread.currentThread().interrupt();
    }
    return Optional.empty();
  }

  @Override
  public boolean retryPaste(String reason) {
    terminal.tell(reason + " Paste the whole address that the browser ends on.");
    return true;
  }

  @Override
  public Optional<Long> chooseProject(List<Me.Project> projects) {
    if (!terminal.isInteractive()) {
      return Optional.empty();
    }
    Map<String, Long> choices = new HashMap<>();
    for (Me.Project project : projects) {
      String number = Integer.toString(choices.size() + 1);
      choices.put(number, project.id());
      terminal.tell(
          "%3s. %s / %s (%s)"
              .formatted(number, project.organization(), project.name(), project.id()));
    }
    projects.forEach(project -> choices.putIfAbsent(Long.toString(project.id()), project.id()));
    return Stream.generate(() -> terminal.ask("Which project?"))
        .takeWhile(answer -> !answer.isEmpty())
        .filter(choices::containsKey)
        .map(choices::get)
        .findFirst();
  }

  private List<String> opener() {
    String system = System.getProperty("os.name");
    List<String> usual =
        system.startsWith("Windows")
            ? List.of("rundll32", "url.dll,FileProtocolHandler")
            : List.of(system.startsWith("Mac") ? "open" : "xdg-open");
    return terminal.variable("BROWSER").map(List::of).orElse(usual);
  }
}
