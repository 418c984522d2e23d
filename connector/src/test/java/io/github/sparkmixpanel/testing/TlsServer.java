package io.github.sparkmixpanel.testing;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import mockwebserver3.Dispatcher;
import mockwebserver3.MockResponse;
import mockwebserver3.MockWebServer;
import mockwebserver3.RecordedRequest;
import okhttp3.tls.HandshakeCertificates;
import okhttp3.tls.HeldCertificate;

/** HTTP/2 over TLS on loopback, with a certificate from a company's own authority. */
public final class TlsServer implements AutoCloseable {
  /** A name in the certificate that is not loopback, and that only a test's proxy can reach. */
  public static final String HOST = "mixpanel.invalid";

  public static final String STORE_PASSWORD = "changeit";

  private static final HeldCertificate AUTHORITY =
      new HeldCertificate.Builder().certificateAuthority(0).build();
  private static final HeldCertificate CERTIFICATE =
      new HeldCertificate.Builder()
          .signedBy(AUTHORITY)
          .addSubjectAlternativeName("127.0.0.1")
          .addSubjectAlternativeName(HOST)
          .build();

  private final MockWebServer server = new MockWebServer();
  private final List<RecordedRequest> requests = new CopyOnWriteArrayList<>();

  public TlsServer() throws IOException {
    server.useHttps(
        new HandshakeCertificates.Builder()
            .heldCertificate(CERTIFICATE)
            .build()
            .sslSocketFactory());
    answer(ok(""));
    server.start(InetAddress.getByName("127.0.0.1"), 0);
  }

  public static MockResponse ok(String body) {
    return new MockResponse.Builder().body(body).build();
  }

  /** Writes a trust store that holds the authority, and names it as a user would. */
  public static void trust(Path store, SystemProperties properties)
      throws GeneralSecurityException, IOException {
    KeyStore keys = KeyStore.getInstance("PKCS12");
    keys.load(null, null);
    keys.setCertificateEntry("company", AUTHORITY.certificate());
    try (OutputStream out = Files.newOutputStream(store)) {
      keys.store(out, STORE_PASSWORD.toCharArray());
    }
    properties.set("javax.net.ssl.trustStore", store);
    properties.set("javax.net.ssl.trustStorePassword", STORE_PASSWORD);
  }

  public int port() {
    return server.getPort();
  }

  public String url() {
    return "https://127.0.0.1:" + port();
  }

  /** Gives these replies in turn, and the last one ever after. */
  public void answer(MockResponse... replies) {
    AtomicInteger turn = new AtomicInteger();
    answer(request -> replies[Math.min(turn.getAndIncrement(), replies.length - 1)]);
  }

  public void answer(Function<RecordedRequest, MockResponse> answer) {
    server.setDispatcher(
        new Dispatcher() {
          @Override
          public MockResponse dispatch(RecordedRequest request) {
            requests.add(request);
            return answer.apply(request);
          }
        });
  }

  public List<RecordedRequest> requests() {
    return List.copyOf(requests);
  }

  @Override
  public void close() {
    server.close();
  }
}
