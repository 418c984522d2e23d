package io.github.sparkmixpanel.client.proxy;

import static java.net.HttpURLConnection.HTTP_PROXY_AUTH;

import java.io.IOException;
import java.net.Proxy;
import okhttp3.Authenticator;
import okhttp3.Interceptor;
import okhttp3.Request;
import okhttp3.Response;
import okhttp3.Route;
import org.jspecify.annotations.Nullable;

/**
 * Gives a proxy its login with the first request, and never a second time: repeated tries can lock
 * a company account.
 */
public record ProxyLogin(ProxyRoute route) implements Authenticator, Interceptor {
  /** How OkHttp asks for a login before it has sent anything. */
  private static final String PREEMPTIVE = "OkHttp-Preemptive";

  /** The proxy answered 407. */
  static final class RefusedException extends IOException {
    private static final long serialVersionUID = 1;
  }

  /** Serves HTTPS, where the login goes with the CONNECT that opens the tunnel. */
  @Override
  public Request authenticate(@Nullable Route socketRoute, Response challenge) throws IOException {
    if (!PREEMPTIVE.equals(challenge.header("Proxy-Authenticate"))) {
      throw new RefusedException();
    }
    return withLogin(challenge.request());
  }

  /** Serves plain HTTP. A request inside a tunnel reaches Mixpanel, and must not have the login. */
  @Override
  public Response intercept(Chain chain) throws IOException {
    Request request = chain.request();
    boolean readByProxy = !request.isHttps() && route.proxy().type() == Proxy.Type.HTTP;
    Response response = chain.proceed(readByProxy ? withLogin(request) : request);
    if (response.code() == HTTP_PROXY_AUTH) {
      response.close();
      throw new RefusedException();
    }
    return response;
  }

  private Request withLogin(Request request) {
    return route.proxy().hasLogin()
        ? request.newBuilder().header("Proxy-Authorization", route.authorization()).build()
        : request;
  }
}
