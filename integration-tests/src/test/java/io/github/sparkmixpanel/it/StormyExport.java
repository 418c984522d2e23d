package io.github.sparkmixpanel.it;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.sparkmixpanel.sandbox.Endpoint;
import io.github.sparkmixpanel.sandbox.Reply;
import io.github.sparkmixpanel.sandbox.Request;
import io.github.sparkmixpanel.sandbox.Sandbox;
import java.io.ByteArrayOutputStream;
import java.time.LocalDate;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;

/** A sandbox's export that gives a number of wrong answers, and notes the days of its true ones. */
final class StormyExport {
  private enum Kind {
    SERVER_ERROR,
    CUT_OFF,
    SHORT,
    EMPTY,
    RATE_LIMIT
  }

  /** A rate limit ends a run, and an empty answer archives its days, so those are the rarer. */
  private static final List<Kind> DECK =
      Stream.of(
              Collections.nCopies(10, Kind.SERVER_ERROR),
              Collections.nCopies(10, Kind.CUT_OFF),
              Collections.nCopies(16, Kind.SHORT),
              Collections.nCopies(3, Kind.EMPTY),
              Collections.nCopies(1, Kind.RATE_LIMIT))
          .flatMap(List::stream)
          .toList();

  private final Random dice;
  private final Set<LocalDate> trulyAnswered = new HashSet<>();
  private Sandbox sandbox;
  private Runnable onNextRequest = () -> {};
  private int faults;
  private int faultsToGo;

  StormyExport(long seed) {
    dice = new Random(seed);
  }

  void answerFrom(Sandbox running) {
    sandbox = running;
  }

  synchronized void brew(int count) {
    faultsToGo = count;
  }

  synchronized boolean isBrewing() {
    return faultsToGo > 0;
  }

  synchronized int faults() {
    return faults;
  }

  synchronized void onNextRequest(Runnable action) {
    onNextRequest = action;
  }

  synchronized void forgetRequests() {
    trulyAnswered.clear();
  }

  synchronized Set<LocalDate> trulyAnsweredDays() {
    return Set.copyOf(trulyAnswered);
  }

  Endpoint around(Endpoint export) {
    return request -> answer(request, export);
  }

  private synchronized Reply answer(Request request, Endpoint export) {
    onNextRequest.run();
    onNextRequest = () -> {};
    Reply truth = export.answer(request);
    if (faultsToGo == 0 || dice.nextInt(8) == 0) {
      LocalDate.parse(request.required("from_date"))
          .datesUntil(LocalDate.parse(request.required("to_date")).plusDays(1))
          .forEach(trulyAnswered::add);
      return truth;
    }
    faultsToGo--;
    faults++;
    Kind kind = DECK.get(dice.nextInt(DECK.size()));
    return switch (kind) {
      case SERVER_ERROR, RATE_LIMIT ->
          new Reply(kind == Kind.RATE_LIMIT ? 429 : 503, Map.of(), false, out -> {});
      case SHORT, EMPTY -> {
        sandbox.answerShort(1, kind == Kind.EMPTY ? 0 : 1 + dice.nextInt(40));
        yield export.answer(request);
      }
      case CUT_OFF ->
          Reply.text(
              out -> {
                ByteArrayOutputStream whole = new ByteArrayOutputStream();
                truth.body().writeTo(whole);
                out.write(whole.toByteArray(), 0, whole.size() / 2);
                out.write("terminated early".getBytes(UTF_8));
              });
    };
  }
}
