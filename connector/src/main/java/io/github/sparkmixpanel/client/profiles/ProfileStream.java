package io.github.sparkmixpanel.client.profiles;

import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.error.TransferException;
import io.github.sparkmixpanel.support.io.InputStreams;
import io.github.sparkmixpanel.support.json.Envelope;
import io.github.sparkmixpanel.support.json.EnvelopeReader;
import io.github.sparkmixpanel.support.json.JsonSlice;
import io.github.sparkmixpanel.support.json.MalformedJsonException;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The profiles of some sequences of pages, one at a time. Each is valid until the next is read. */
public final class ProfileStream implements AutoCloseable {
  private final MixpanelClient client;
  private final Iterator<Supplier<PageSequence>> runs;
  private final EnvelopeReader reader;
  private @Nullable OpenPage page;

  /** A sequence is made only when it is needed, because making one may cost a request. */
  public ProfileStream(
      MixpanelClient client, List<Supplier<PageSequence>> runs, List<String> pickedProperties) {
    this.client = client;
    this.runs = runs.iterator();
    this.reader = new EnvelopeReader("$distinct_id", "$properties", pickedProperties);
  }

  /** Returns the next profile, whose label is its id and whose body is its properties. */
  public @Nullable Envelope next() {
    try {
      while (page != null || runs.hasNext()) {
        if (page == null) {
          PageSequence run = runs.next().get();
          page = new OpenPage(run, run.start());
        }
        JsonSlice profile = page.parser.next();
        if (profile != null) {
          page.count++;
          return check(reader.read(profile));
        }
        page = page.turn();
      }
      return null;
    } catch (MalformedJsonException e) {
      throw new DataException("A profile from Mixpanel is malformed: " + e.getMessage() + ".");
    } catch (IOException e) {
      throw new TransferException("Cannot read back a page of profiles: " + e, e);
    }
  }

  @Override
  public void close() {
    if (page != null) {
      InputStreams.closeInput(page.parser);
      page = null;
    }
  }

  private static Envelope check(Envelope profile) throws MalformedJsonException {
    if (profile.label() == null) {
      throw MalformedJsonException.whole("it has no \"$distinct_id\"");
    }
    return profile;
  }

  private final class OpenPage {
    private final PageSequence run;
    private final int number;
    private final PageParser parser;
    private int count;

    OpenPage(PageSequence run, int number) throws IOException {
      this.run = run;
      this.number = number;
      this.parser = new PageParser(run.session().read(client, number));
    }

    @Nullable OpenPage turn() throws IOException {
      parser.close();
      run.session().doubtAbout(number, count).ifPresent(client.context()::warn);
      OptionalInt following = run.after(number, count);
      return following.isPresent() ? new OpenPage(run, following.getAsInt()) : null;
    }
  }
}
