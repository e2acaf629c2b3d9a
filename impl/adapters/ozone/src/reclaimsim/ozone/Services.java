package reclaimsim.ozone;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.apache.hadoop.hdds.conf.OzoneConfiguration;
import org.apache.hadoop.hdds.utils.BackgroundService;
import org.apache.hadoop.hdds.utils.BackgroundTaskQueue;
import org.apache.hadoop.ozone.om.KeyManager;
import org.apache.hadoop.ozone.om.OmMetadataManagerImpl;
import org.apache.hadoop.ozone.om.OzoneManager;
import org.apache.hadoop.ozone.om.SstFilteringService;
import org.apache.hadoop.ozone.om.service.DirectoryDeletingService;
import org.apache.hadoop.ozone.om.service.KeyDeletingService;
import org.apache.hadoop.ozone.om.service.MultipartUploadCleanupService;
import org.apache.hadoop.ozone.om.service.OpenKeyCleanupService;
import org.apache.hadoop.ozone.om.service.SnapshotDeletingService;
import org.apache.hadoop.ozone.om.snapshot.defrag.SnapshotDefragService;

/**
 * Ozone's background services, built and never started, and run only in orders that its own
 * scheduler allows: a round lists its tasks first, runs every one, and ends before the next begins.
 */
final class Services {
  /** Where each service can stop before the end of its pass. */
  static final Map<String, List<String>> STEPS = new LinkedHashMap<>();

  static {
    STEPS.put("key-gc", List.of("capture", "filter", "validate", "free", "apply"));
    STEPS.put("deep-clean", List.of("validate", "free", "apply"));
    STEPS.put("dir-gc", List.of("scan", "apply"));
    STEPS.put("snapshot-gc", List.of("read", "move"));
    STEPS.put("compaction", List.of());
    STEPS.put("open-key-gc", List.of("scan"));
    STEPS.put("upload-gc", List.of("scan"));
  }

  private static final long NEVER = Duration.ofDays(365).toMillis();
  private static final long POLL_MILLIS = 10;

  private final OzoneManager om;
  private final Report report;
  private final Map<String, Lane> lanes = new LinkedHashMap<>();
  private final Map<String, BackgroundService> services = new HashMap<>();
  private final Callable<?> compaction;
  // key-gc and deep-clean are the two halves of one round of KeyDeletingService.
  private final Map<String, List<Callable<?>>> unbegunHalves = new HashMap<>();
  private long progressAtListing;

  Services(OzoneManager om, boolean defragments, Report report) throws IOException {
    this.om = om;
    this.report = report;
    STEPS.keySet().forEach(name -> lanes.put(name, new Lane(name, report)));
    OzoneConfiguration conf = om.getConfiguration();
    services.put(
        "key-gc",
        new KeyDeletingService(
            om, om.getScmClient().getBlockClient(), NEVER, NEVER, conf, 1, true));
    services.put(
        "dir-gc", new DirectoryDeletingService(NEVER, MILLISECONDS, NEVER, om, conf, 1, true));
    services.put("snapshot-gc", new SnapshotDeletingService(NEVER, NEVER, om));
    services.put("open-key-gc", new OpenKeyCleanupService(NEVER, MILLISECONDS, NEVER, om, conf));
    services.put(
        "upload-gc", new MultipartUploadCleanupService(NEVER, MILLISECONDS, NEVER, om, conf));
    compaction = defragments ? defragmenter(om) : sstFilter(om);
    stopAroundFilter(om);
  }

  void step(String service, ObjectNode answer) throws InterruptedException {
    Lane lane = lanes.get(service);
    if (lane == null) {
      throw new AdapterFault("no service " + service, null);
    }
    long before = report.progress();
    boolean resumed = lane.isMidway();
    if (resumed) {
      lane.resume();
    } else {
      // Tasks that were listed earlier may not cover everything.
      before = unbegunHalves.containsKey(service) ? progressAtListing : before;
      lane.begin(nextTasks(service));
    }
    await(lane);
    boolean changed = report.progress() != before;
    answer.put("changed", changed);
    if (lane.isMidway()) {
      answer.put("did", lane.lastStop()).put("state", "more");
    } else if (resumed || changed) {
      answer.put("did", "finish").put("state", "done");
    } else {
      answer.put("did", "idle").put("state", "idle");
    }
  }

  /** Runs work that may need a lock which a stopped pass holds, such as a flush. */
  void runBeside(Callable<?> work) throws InterruptedException {
    Lane lane = new Lane("", report);
    Callable<?> guarded =
        () -> {
          try {
            return work.call();
          } catch (Exception e) {
            report.fatal(e);
            return null;
          }
        };
    lane.begin(List.of(guarded));
    await(lane);
  }

  void kill() throws InterruptedException {
    lanes.values().forEach(Lane::kill);
    for (Lane lane : lanes.values()) {
      while (!lane.awaitRest(POLL_MILLIS)) {
        lane.kill();
      }
    }
    services.values().forEach(BackgroundService::shutdown);
  }

  private List<Callable<?>> nextTasks(String service) throws InterruptedException {
    if (service.equals("compaction")) {
      return List.of(compaction, this::dropOrphanVersions);
    }
    if (!service.equals("key-gc") && !service.equals("deep-clean")) {
      return listTasks(service);
    }
    if (!unbegunHalves.containsKey(service)) {
      finishHalf(service.equals("key-gc") ? "deep-clean" : "key-gc");
      List<Callable<?>> tasks = listTasks("key-gc");
      unbegunHalves.put("key-gc", tasks.subList(0, 1));
      unbegunHalves.put("deep-clean", tasks.subList(1, tasks.size()));
      progressAtListing = report.progress();
    }
    return unbegunHalves.remove(service);
  }

  // Ozone has a timer for it. It removes the local data of purged snapshots.
  private Object dropOrphanVersions() throws Exception {
    var metadata = (OmMetadataManagerImpl) om.getMetadataManager();
    var localData = om.getOmSnapshotManager().getSnapshotLocalDataManager();
    var waiting = (Map<?, ?>) Reflect.get(localData, "snapshotToBeCheckedForOrphans");
    for (Set<?> before = Set.of(); !before.equals(waiting.keySet()); ) {
      before = Set.copyOf(waiting.keySet());
      Reflect.call(
          localData, "checkOrphanSnapshotVersions", metadata, metadata.getSnapshotChainManager());
    }
    return null;
  }

  private void finishHalf(String service) throws InterruptedException {
    Lane lane = lanes.get(service);
    if (unbegunHalves.containsKey(service)) {
      lane.begin(unbegunHalves.remove(service));
    }
    while (lane.isMidway()) {
      lane.resume();
      await(lane);
    }
  }

  /** The active store's task comes first. */
  private List<Callable<?>> listTasks(String service) {
    BackgroundTaskQueue queue = services.get(service).getTasks();
    List<Callable<?>> tasks = new ArrayList<>();
    while (!queue.isEmpty()) {
      tasks.add(queue.poll());
    }
    return tasks;
  }

  // While it waits for a lock, the other passes go on, as one of them holds it.
  private void await(Lane lane) throws InterruptedException {
    while (!lane.awaitRest(POLL_MILLIS)) {
      if (someThreadWaitsForLock()) {
        lanes.values().stream().filter(other -> other != lane).forEach(Lane::resume);
      }
    }
    for (Lane other : lanes.values()) {
      if (!other.awaitRest(1)) {
        await(other);
      }
    }
  }

  private static boolean someThreadWaitsForLock() {
    Thread[] threads = new Thread[2 * Thread.activeCount()];
    return Arrays.stream(threads, 0, Thread.enumerate(threads)).anyMatch(Services::waitsForLock);
  }

  // Closing a snapshot's database polls until its iterators are closed, which is as good as a lock.
  private static boolean waitsForLock(Thread thread) {
    Object blocker = LockSupport.getBlocker(thread);
    if (blocker != null) {
      return blocker.getClass().getNestHost() == ReentrantReadWriteLock.class;
    }
    return thread.getState() == Thread.State.TIMED_WAITING
        && thread != Thread.currentThread()
        && Arrays.stream(thread.getStackTrace())
            .anyMatch(frame -> frame.getMethodName().equals("waitAndClose"));
  }

  private Callable<?> defragmenter(OzoneManager om) throws IOException {
    SnapshotDefragService service =
        new SnapshotDefragService(NEVER, MILLISECONDS, NEVER, om, om.getConfiguration());
    services.put("compaction", service);
    service.resume();
    return () -> {
      long before = service.getSnapshotsDefraggedCount().get();
      long failures = defragFailures(om);
      service.triggerSnapshotDefragOnce();
      if (defragFailures(om) != failures) {
        report.storageError("SnapshotDefragService failed to rewrite a snapshot");
      }
      if (service.getSnapshotsDefraggedCount().get() != before) {
        report.progressed();
      }
      return null;
    };
  }

  // The service only logs and counts them.
  private static long defragFailures(OzoneManager om) {
    var metrics = om.getOmSnapshotIntMetrics();
    return metrics.getNumSnapshotFullDefragFails() + metrics.getNumSnapshotIncDefragFails();
  }

  private Callable<?> sstFilter(OzoneManager om) {
    SstFilteringService service =
        new SstFilteringService(NEVER, MILLISECONDS, NEVER, om, om.getConfiguration());
    services.put("compaction", service);
    service.resume();
    return () -> {
      service.runPeriodicalTaskNow();
      return null;
    };
  }

  private static void stopAroundFilter(OzoneManager om) {
    KeyManager real = om.getKeyManager();
    Object watched =
        Proxy.newProxyInstance(
            KeyManager.class.getClassLoader(),
            new Class<?>[] {KeyManager.class},
            (self, method, arguments) -> {
              if (method.getName().equals("getRenamesKeyEntries")) {
                Lane.stopAfter("capture");
              }
              Object result = Reflect.invoke(method, real, arguments);
              if (method.getName().equals("getPendingDeletionKeys")) {
                Lane.stopAfter("filter");
              }
              return result;
            });
    Reflect.set(om, "keyManager", watched);
  }
}
