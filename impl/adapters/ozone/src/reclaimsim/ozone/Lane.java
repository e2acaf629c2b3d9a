package reclaimsim.ozone;

import java.util.List;
import java.util.concurrent.Callable;

/**
 * One thread's worth of Ozone's background work. It runs only while the harness waits for it, and
 * stops where it calls out of the manager: to the block service, or to the log.
 */
final class Lane {
  /** Unwinds a stopped lane when its manager is killed. */
  private static final class Killed extends Error {
    private static final long serialVersionUID = 1;
  }

  // Inherited, because DirectoryDeletingService hands its work to a pool.
  private static final InheritableThreadLocal<Lane> CURRENT = new InheritableThreadLocal<>();

  private final String service;
  private final Report report;
  private boolean midway;
  private boolean running;
  private boolean killed;
  private String stop = "";

  Lane(String service, Report report) {
    this.service = service;
    this.report = report;
  }

  /** The service that the calling thread works for, or "" if it is a client's. */
  static String currentService() {
    return CURRENT.get() == null ? "" : CURRENT.get().service;
  }

  /** Holds a lane's thread until its next step. Other threads pass. */
  static void stopAfter(String step) {
    if (CURRENT.get() != null) {
      CURRENT.get().hold(step);
    }
  }

  String service() {
    return service;
  }

  synchronized void begin(List<? extends Callable<?>> tasks) {
    midway = true;
    running = true;
    Thread thread = new Thread(() -> run(tasks), service);
    thread.setDaemon(true);
    thread.start();
  }

  synchronized void resume() {
    running = midway;
    notifyAll();
  }

  synchronized void kill() {
    killed = true;
    resume();
  }

  /** Whether it has stopped or ended within so long. */
  synchronized boolean awaitRest(long millis) throws InterruptedException {
    if (running) {
      wait(millis);
    }
    return !running;
  }

  synchronized boolean isMidway() {
    return midway;
  }

  synchronized String lastStop() {
    return stop;
  }

  private void run(List<? extends Callable<?>> tasks) {
    CURRENT.set(this);
    try {
      for (Callable<?> task : tasks) {
        attempt(task);
      }
    } catch (Killed expected) {
      // Nothing more of this manager may run.
    } catch (AdapterFault | Error e) {
      report.fatal(e);
    } finally {
      end();
    }
  }

  // Ozone's scheduler logs what a task throws, and tries again in the next round.
  private void attempt(Callable<?> task) {
    try {
      task.call();
    } catch (AdapterFault e) {
      throw e;
    } catch (Exception e) {
      report.note(service + " threw " + Main.describe(e));
    }
  }

  private synchronized void end() {
    midway = false;
    running = false;
    notifyAll();
  }

  private synchronized void hold(String step) {
    if (!killed) {
      stop = step;
      running = false;
      notifyAll();
    }
    try {
      while (!running) {
        wait();
      }
    } catch (InterruptedException e) {
      killed = true;
    }
    if (killed) {
      throw new Killed();
    }
  }
}
