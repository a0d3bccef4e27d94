package org.agecmpc.internal.net.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.MalformedURLException;
import java.util.Map;
import org.agecmpc.internal.net.config.Address;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Choosing a proxy opens no connection and looks no name up. */
class ProxiesTest {
  private static final Address WORKER = new Address("w.example", 7400);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          w_1.gym.example | ''                     | true
          w_1.gym.example | *                      | false
          w_1.gym.example | a.example, GYM.example | false
          w_1.gym.example | .gym.example           | false
          w_1.gym.example | *.gym.example          | false
          w_1.gym.example | ym.example             | true
          w_1.gym.example | gym.example:7400       | false
          w_1.gym.example | gym.example:443        | true
          192.0.2.130     | 192.0.2.130            | false
          192.0.2.130     | 2.130                  | true
          192.0.2.130     | 192.0.2.128/25         | false
          192.0.2.127     | 192.0.2.128/25         | true
          [2001:db8::1]   | 2001:db8::/32          | false
          [2001:db8::1]   | [2001:db8::1]:7400     | false
          [2001:db8::1]   | 192.0.2.0/0            | true
          127.0.0.9       | ''                     | false
          localhost       | ''                     | false
          [::1]           | ''                     | false
          127.0.0.1       | <-loopback>            | true
          """)
  void noProxyAndLoopbackAreExempt(String host, String exempt, boolean proxied) throws Exception {
    Map<String, String> environment = Map.of("https_proxy", "p.example:3128", "NO_PROXY", exempt);
    assertThat(Proxies.choose(new Address(host, 7400), environment).isPresent()).isEqualTo(proxied);
  }

  @Test
  void aLoginIsUnescapedAndThePortDefaultsTo80() throws Exception {
    Proxies.Tunnel tunnel =
        Proxies.choose(WORKER, Map.of("HTTPS_PROXY", "http://me:a%40b+c@p.example/")).orElseThrow();
    assertThat(tunnel.address()).isEqualTo(new Address("p.example", 80));
    assertThat(tunnel.login().getUserName()).isEqualTo("me");
    assertThat(new String(tunnel.login().getPassword())).isEqualTo("a@b+c");
  }

  @ParameterizedTest
  @ValueSource(strings = {"socks5://me:sesame@p:1", "http://me:sesame%@p:1", "me:sesame@p:99999"})
  void anUnusableProxyIsRefusedWithoutItsPassword(String url) {
    assertThatThrownBy(() -> Proxies.choose(WORKER, Map.of("https_proxy", url)))
        .isInstanceOf(MalformedURLException.class)
        .hasMessageContaining("https_proxy must be")
        .hasMessageNotContaining("sesame");
  }
}
