package io.github.sparkmixpanel.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.github.sparkmixpanel.auth.Environment;
import io.github.sparkmixpanel.support.text.ControlCharacters;
import java.io.ByteArrayOutputStream;
import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/**
 * All that a command knows of its process.
 *
 * @param out for data alone
 * @param err for everything else
 * @param isInteractive whether stdin and stderr are a terminal, with someone to ask and to show
 *     progress to
 * @param printsToScreen whether stdout is a terminal, so that a person reads the data
 */
public record Terminal(
    Map<String, String> environment,
    InputStream in,
    OutputStream out,
    PrintStream err,
    boolean isInteractive,
    boolean printsToScreen) {

  public static Terminal system() {
    return new Terminal(
        Environment.ofProcess(),
        System.in,
        // System.out would swallow a closed pipe or a full disk.
        new FileOutputStream(FileDescriptor.out),
        new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8),
        isTerminal(0) && isTerminal(2),
        isTerminal(1));
  }

  /** Returns a variable; an empty one counts as unset. */
  public Optional<String> variable(String name) {
    return Optional.ofNullable(environment.get(name)).filter(text -> !text.isBlank());
  }

  /** Writes data to stdout, in UTF-8. */
  public void print(CharSequence text) {
    try {
      out.write(text.toString().getBytes(UTF_8));
      out.flush();
    } catch (IOException e) {
      if (String.valueOf(e.getMessage()).contains("pipe")) {
        throw new CommandFailure(ExitCode.SUCCESS, "The reader of stdout has had enough.");
      }
      throw new CommandFailure(ExitCode.FAILURE, "Cannot write to stdout: " + e.getMessage());
    }
  }

  /** Writes a message to stderr. It may quote Mixpanel or a file, so it is made harmless first. */
  public void tell(String message) {
    err.println(message.lines().map(ControlCharacters::of).collect(joining("\n")));
  }

  /** The same, in place of any progress bar, whose next redraw goes below it. */
  public void interject(String message) {
    synchronized (err) {
      if (canRedraw()) {
        redraw("");
      }
      tell(message);
    }
  }

  boolean canRedraw() {
    return isInteractive && !variable("TERM").equals(Optional.of("dumb"));
  }

  /** Rewrites the last line of stderr. Wrapping is off meanwhile, so it stays one line. */
  void redraw(String line) {
    synchronized (err) {
      err.print("\r\033[K" + (line.isEmpty() ? "" : "\033[?7l" + line + "\033[?7h"));
      err.flush();
    }
  }

  /** Asks on stderr and reads one line, which is empty if the input has ended. */
  public String ask(String question) {
    err.print(ControlCharacters.of(question) + " ");
    err.flush();
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    try {
      // A buffered reader would swallow the next question's answer.
      for (int next = in.read(); next >= 0 && next != '\n'; next = in.read()) {
        line.write(next);
      }
    } catch (IOException e) {
      throw new CommandFailure(ExitCode.FAILURE, "Cannot read stdin: " + e.getMessage());
    }
    return line.toString(UTF_8).strip();
  }

  /**
   * Returns only if the user answers yes. Without a terminal, fails and names the flag that skips
   * the question.
   */
  public void confirm(String question, String flag) {
    if (!isInteractive) {
      throw CommandFailure.usage(question + " There is no terminal to ask on: add " + flag + ".");
    }
    if (!ask(question + " [y/N]").matches("(?i)y|yes")) {
      throw new CommandFailure(ExitCode.FAILURE, "Nothing was changed.");
    }
  }

  /** The environment holds secrets. */
  @Override
  public String toString() {
    return "Terminal";
  }

  /** Java's own test looks at stdin and stdout together, and never at stderr. */
  private static boolean isTerminal(int descriptor) {
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor))
          .toString()
          .matches("/dev/(pts/|tty|console).*");
    } catch (IOException notLinux) {
      return hasConsole();
    }
  }

  /** JDK 22 to 24 have a console even for a pipe, and a method that older ones lack to tell. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean hasConsole() {
    Console console = System.console();
    try {
      return console != null && (boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException olderJdk) {
      return true;
    }
  }
}
