package io.github.sparkmixpanel.client.profiles;

import io.github.sparkmixpanel.client.http.ApiRequest;
import io.github.sparkmixpanel.client.http.MixpanelClient;
import io.github.sparkmixpanel.client.proxy.HtmlPage;
import io.github.sparkmixpanel.error.DataException;
import io.github.sparkmixpanel.support.io.ScratchFile;
import io.github.sparkmixpanel.support.json.MalformedJsonException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/**
 * One whole reply, on disk. No row leaves a page before all of it has arrived, so a broken page is
 * simply fetched again, and memory stays flat however large it is.
 */
final class ProfilePage implements AutoCloseable {
  private final ScratchFile file;
  private final PageHeader header;

  private ProfilePage(ScratchFile file, PageHeader header) {
    this.file = file;
    this.header = header;
  }

  static ProfilePage fetch(MixpanelClient client, ApiRequest request) {
    return client.fetch(
        request,
        body -> {
          ScratchFile file = new ScratchFile(client.context().scratchFolder());
          try {
            return new ProfilePage(file, readHeader(file.recording(body), client, request));
          } catch (IOException | RuntimeException e) {
            file.close();
            throw e;
          }
        });
  }

  PageHeader header() {
    return header;
  }

  long size() {
    return file.size();
  }

  InputStream content() {
    return file.replay();
  }

  @Override
  public void close() {
    file.close();
  }

  private static PageHeader readHeader(InputStream body, MixpanelClient client, ApiRequest request)
      throws IOException {
    try (PageParser parser = new PageParser(body)) {
      if (parser.startsAsMarkup()) {
        throw HtmlPage.inPlaceOfData(request.purpose());
      }
      int count = 0;
      while (parser.next() != null) {
        count++;
      }
      JsonNode reply = parser.otherMembers();
      client.requireNoError(request, reply);
      if (!parser.hasResults()) {
        throw new DataException(request.purpose() + " has no \"results\" list. Check base_url.");
      }
      return PageHeader.of(reply, count);
    } catch (MalformedJsonException e) {
      if (e.mayBeCut()) {
        throw new EOFException("the reply is cut off: " + e.getMessage());
      }
      throw new DataException(
          "%s holds a profile that cannot be read: %s. Narrow it with output_properties."
              .formatted(request.purpose(), e.getMessage()));
    } catch (JacksonException e) {
      throw new IOException("the reply is not valid JSON", e);
    }
  }
}
