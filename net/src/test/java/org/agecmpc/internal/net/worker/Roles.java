package org.agecmpc.internal.net.worker;

import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.PartyId;

/** Lets tests in other packages change what running workers do in a round. */
public final class Roles {
  private Roles() {}

  public static void replace(WorkerNode node, Consumer<Context> role) {
    node.service.rounds.role = protocol -> (context, holdings) -> role.accept(context);
  }

  /** Has a worker speak another revision of the protocols on whole shares. */
  public static void speak(WorkerNode node, int revision) {
    node.service.rounds.revision = revision;
  }

  /** Has a worker tell each stage that it begins, before it goes on. */
  public static void watch(WorkerNode node, BiConsumer<Context, String> listener) {
    intercept(
        node,
        (real, method, arguments) -> {
          if (method.equals("begin")) {
            listener.accept(real, (String) arguments[0]);
          }
        });
  }

  /** Has a worker show each block before it sends it to the master. The listener may alter it. */
  public static void beforeAnswers(WorkerNode node, Consumer<Block> listener) {
    intercept(
        node,
        (real, method, arguments) -> {
          if (method.equals("send")
              && arguments[0].equals(PartyId.MASTER)
              && arguments[1] instanceof Block answer) {
            listener.accept(answer);
          }
        });
  }

  private interface Listener {
    void before(Context real, String method, Object[] arguments);
  }

  private static void intercept(WorkerNode node, Listener listener) {
    node.service.rounds.role =
        protocol -> (context, holdings) -> protocol.work(watched(context, listener), holdings);
  }

  /**
   * Has a worker find 1 added to every residue from the master. At all workers, that is a master
   * who steers a fit, with sound shares of other numbers.
   */
  public static void steer(WorkerNode node) {
    node.service.rounds.role =
        protocol -> (context, holdings) -> protocol.work(steered(context), holdings);
  }

  private static Context steered(Context real) {
    return (Context)
        java.lang.reflect.Proxy.newProxyInstance(
            Context.class.getClassLoader(),
            new Class<?>[] {Context.class},
            (proxy, method, arguments) -> {
              Object result;
              try {
                result = method.invoke(real, arguments);
              } catch (java.lang.reflect.InvocationTargetException e) {
                throw e.getCause();
              }
              if (method.getName().equals("receive")
                  && arguments[0].equals(PartyId.MASTER)
                  && arguments[1] instanceof Field field
                  && arguments[2] instanceof Block block) {
                for (int at = 0; at < block.size(); at++) {
                  block.cells()[at] = field.add(block.cells()[at], 1);
                }
              }
              return result;
            });
  }

  private static Context watched(Context real, Listener listener) {
    return (Context)
        java.lang.reflect.Proxy.newProxyInstance(
            Context.class.getClassLoader(),
            new Class<?>[] {Context.class},
            (proxy, method, arguments) -> {
              listener.before(real, method.getName(), arguments);
              try {
                return method.invoke(real, arguments);
              } catch (java.lang.reflect.InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }

  /** Has a worker tell planners of a smaller heap than this JVM's. */
  public static void claimHeap(WorkerNode worker, long bytes) {
    worker.service.heap = bytes;
  }
}
