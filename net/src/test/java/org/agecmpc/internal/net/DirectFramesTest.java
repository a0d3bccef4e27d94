package org.agecmpc.internal.net;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.Status;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import org.agecmpc.internal.net.client.Uploader;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.spool.Part;
import org.agecmpc.internal.net.wire.JobRef;
import org.agecmpc.internal.net.wire.PartLayout;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.net.wire.UploadHeader;
import org.agecmpc.internal.net.wire.UploadRequest;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Speaks the frames of worker.proto to a worker, over the JDK's own TLS socket. */
@Tag("slow")
class DirectFramesTest {
  private static final long[][] SHAPE = new long[30_000][3];

  private Testbed bed;
  private String digest;
  private byte[] header;
  private byte[] residues;
  private SSLSocket socket;

  @BeforeEach
  void start(@TempDir Path directory) throws IOException {
    bed = new Testbed(directory, 3);
    bed.start("w1");
    digest = bed.identity("a").cluster().digest();
    Contract contract =
        bed.contract(Testbed.job("j", "compute = \"A'*B\"; scheme = 'bgw'; z = 1", SHAPE, SHAPE));
    PartLayout layout =
        PartLayout.newBuilder()
            .setId(Texts.freshId())
            .addRanges(Uploader.range(contract.plan().sharingsOf(0).get(0), 0, SHAPE.length))
            .build();
    JobRef.Builder job =
        JobRef.newBuilder().setId(contract.id()).setName("j").setText(contract.job().text());
    UploadHeader.Builder fields =
        UploadHeader.newBuilder().setJob(job).setAttempt(Texts.freshId()).setPart(layout);
    header = UploadRequest.newBuilder().setHeader(fields).build().toByteArray();
    residues = new byte[(int) Part.of(contract, 0, fields.getAttempt(), layout, 0).bytes()];
  }

  @AfterEach
  void stop() throws IOException {
    socket.close();
    bed.close();
  }

  private void dial(Identity caller) throws Exception {
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    char[] password = "password".toCharArray();
    store.setKeyEntry(
        "own", caller.key(), password, new Certificate[] {caller.self().certificate()});
    store.setCertificateEntry("w1", bed.identity("w1").self().certificate());
    KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
    keys.init(store, password);
    TrustManagerFactory trust = TrustManagerFactory.getInstance("SunX509");
    trust.init(store);
    SSLContext tls = SSLContext.getInstance("TLSv1.3");
    tls.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    socket =
        (SSLSocket)
            tls.getSocketFactory().createSocket(InetAddress.getLoopbackAddress(), bed.basePort);
    SSLParameters parameters = socket.getSSLParameters();
    parameters.setApplicationProtocols(new String[] {"cmpc-upload/1"});
    socket.setSSLParameters(parameters);
    socket.setSoTimeout(30_000);
    socket.startHandshake();
  }

  private void send(int kind, int length, byte[] body) throws IOException {
    socket
        .getOutputStream()
        .write(
            ByteBuffer.allocate(5 + body.length).put((byte) kind).putInt(length).put(body).array());
  }

  private void send(int kind, byte[] body) throws IOException {
    send(kind, body.length, body);
  }

  private void begin(String caller, String cluster) throws Exception {
    dial(bed.identity(caller));
    send(1, cluster.getBytes(UTF_8));
    send(2, header);
  }

  /** "accepted", or the status that ends the call. Heartbeats are skipped. */
  private String answer() throws IOException {
    DataInputStream in = new DataInputStream(socket.getInputStream());
    for (int beats = 0; beats < 100; beats++) {
      int kind = in.readByte();
      byte[] body = in.readNBytes(in.readInt());
      if (kind == 5) {
        return Status.fromCodeValue(body[0]).getCode()
            + new String(body, 1, body.length - 1, UTF_8).indent(1).stripTrailing();
      }
      if (Reply.parseFrom(body).getAccepted()) {
        return "accepted";
      }
    }
    throw new SocketTimeoutException();
  }

  private void checkHungUp() {
    assertThatThrownBy(this::answer)
        .isInstanceOf(IOException.class)
        .isNotInstanceOf(SocketTimeoutException.class);
  }

  @Test
  void aPartMayComeInFramesOfAnyLengthWithHeartbeatsBetween() throws Exception {
    begin("a", digest);
    assertThat(answer()).isEqualTo("accepted");
    Random random = new Random(1);
    for (int done = 0; done < residues.length; ) {
      int length = Math.min(residues.length - done, random.nextInt(1 << random.nextInt(19)));
      send(3, Arrays.copyOfRange(residues, done, done + length));
      send(4, new byte[0]);
      done += length;
    }
    send(5, new byte[0]);
    assertThat(answer()).isEqualTo("OK");
    assertThat(bed.files("w1", ".part"))
        .singleElement()
        .matches(file -> file.toFile().length() > residues.length);
  }

  @ParameterizedTest
  @CsvSource({"-1, shorter", "1, longer"})
  void aPartOfAnotherLengthIsRefused(int more, String cause) throws Exception {
    begin("a", digest);
    assertThat(answer()).isEqualTo("accepted");
    send(3, new byte[residues.length + more]);
    send(5, new byte[0]);
    assertThat(answer()).startsWith("INVALID_ARGUMENT").contains(cause);
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "6, 0", "4, 1", "5, 1", "3, -1", "2, 4194305"})
  void aFrameOutOfPlaceEndsTheCallAndDropsThePart(int kind, int length) throws Exception {
    begin("a", digest);
    assertThat(answer()).isEqualTo("accepted");
    send(3, residues);
    send(kind, length, new byte[1]);
    assertThat(answer()).startsWith("INVALID_ARGUMENT a frame");
    assertThat(bed.files("w1", ".part")).isEmpty();
  }

  @Test
  void theOpeningComesFirst() throws Exception {
    dial(bed.identity("a"));
    send(2, digest.getBytes(UTF_8));
    assertThat(answer()).isEqualTo("INVALID_ARGUMENT a frame of kind 2 is out of place");
  }

  @Test
  void aWorkerThatStopsSaysSo() throws Exception {
    begin("a", digest);
    assertThat(answer()).isEqualTo("accepted");
    bed.stop("w1");
    assertThat(answer()).startsWith("ABORTED it is stopping");
  }

  @Test
  void aWorkerTakesSoManyAtATime() throws Exception {
    List<SSLSocket> held = new ArrayList<>();
    try {
      while (held.size() < 64) {
        dial(bed.identity("a"));
        held.add(socket);
        assertThat(socket.getInputStream().read()).isEqualTo(2);
      }
      dial(bed.identity("a"));
      checkHungUp();
    } finally {
      for (SSLSocket open : held) {
        open.close();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"b", "master", "w2"})
  void onlyAnInputsOwnerMayUploadIt(String caller) throws Exception {
    begin(caller, digest);
    assertThat(answer()).startsWith("PERMISSION_DENIED");
    assertThat(bed.files("w1", ".part")).isEmpty();
  }

  @Test
  void anotherClusterFileIsRefused() throws Exception {
    begin("a", "0" + digest);
    assertThat(answer()).startsWith("UNAUTHENTICATED").contains("cluster file");
  }

  @Test
  void aStrangerIsTurnedAwayBeforeItSaysAnything(@TempDir Path elsewhere) throws Exception {
    try (Testbed other = new Testbed(elsewhere, 1)) {
      dial(other.identity("a"));
    }
    checkHungUp();
  }
}
