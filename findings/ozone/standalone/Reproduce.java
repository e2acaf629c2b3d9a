import static org.apache.hadoop.ozone.om.helpers.BucketLayout.FILE_SYSTEM_OPTIMIZED;
import static org.apache.hadoop.ozone.om.helpers.BucketLayout.OBJECT_STORE;

import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.ozone.om.exceptions.OMException;
import org.apache.hadoop.ozone.om.helpers.BucketLayout;
import org.apache.hadoop.ozone.om.helpers.OmBucketArgs;
import org.apache.hadoop.ozone.om.helpers.OmDeleteKeys;

/** Shows each finding with one client's calls to a running manager. Nothing is held back. */
public final class Reproduce {
  /** Returns what is wrong, or null if all is well. */
  private interface Story {
    String tell(Cluster cluster, Bucket b) throws Exception;
  }

  private record Case(BucketLayout layout, Story story, String... settings) {}

  private static final String HSYNC = "ozone.fs.hsync.enabled=true";
  private static final String HBASE = "ozone.hbase.enhancements.allowed=true";
  private static final String CLEANUP = "ozone.om.open.key.cleanup.service.interval=200ms";
  private static final String EXPIRE_AT_ONCE = "ozone.om.open.key.expire.threshold=1ms";
  private static final Map<String, Case> CASES = new LinkedHashMap<>();

  static {
    BucketLayout fso = FILE_SYSTEM_OPTIMIZED;
    BucketLayout obs = OBJECT_STORE;
    CASES.put("two-renames-in-one-flush", new Case(fso, Reproduce::twoRenames));
    CASES.put("overwrite-shares-object-id", new Case(fso, Reproduce::sharedObjectId));
    CASES.put("hsync-closed-after-snapshot", new Case(fso, Reproduce::closedHsync, HSYNC, HBASE));
    CASES.put(
        "deleted-hsync-key-between-snapshots",
        new Case(obs, Reproduce::betweenSnapshots, HSYNC, HBASE, EXPIRE_AT_ONCE));
    CASES.put("deleted-hsync-file-returns", new Case(fso, Reproduce::fileReturns, HSYNC, HBASE));
    CASES.put(
        "deleted-hsync-file-stops-cleanup", new Case(fso, Reproduce::cleanupStops, HSYNC, HBASE));
    CASES.put("hsync-charges-name-again", new Case(fso, Reproduce::chargedAgain, HSYNC, HBASE));
    CASES.put("upload-starts-below-a-file", new Case(fso, Reproduce::uploadBelowFile));
    CASES.put("upload-over-hsync-key", new Case(fso, Reproduce::uploadOverHsync, HSYNC, HBASE));
    CASES.put(
        "second-delete-replaces-row",
        new Case(obs, Reproduce::secondDelete, "ozone.block.deleting.service.interval=1s"));
    CASES.put("empty-commit-leaks-blocks", new Case(obs, Reproduce::emptyCommit));
    CASES.put("rewrite-only-purge-refused", new Case(obs, Reproduce::rewriteOnlyPurge));
    CASES.put(
        "overwrite-expires-at-once",
        new Case(obs, Reproduce::earlyExpiry, CLEANUP, "ozone.om.open.key.expire.threshold=10s"));
    CASES.put("listing-starts-before-prefix", new Case(obs, Reproduce::listing));
    CASES.put("refused-part-is-kept", new Case(obs, Reproduce::refusedPart));
    CASES.put("refused-completion-loses-put", new Case(fso, Reproduce::refusedCompletion));
    CASES.put("etag-counts-omitted-parts", new Case(obs, Reproduce::omittedPart));
    CASES.put("key-named-twice-in-delete", new Case(obs, Reproduce::namedTwice));
    CASES.put("directory-refunded-twice", new Case(fso, Reproduce::directoryRefund));
  }

  private Reproduce() {}

  /** Runs the named cases, or all. Exits with 1 unless each shows its bug. */
  public static void main(String[] names) throws Exception {
    boolean allShown = true;
    for (String name : names.length > 0 ? List.of(names) : CASES.keySet()) {
      Case chosen = CASES.get(name);
      if (chosen == null) {
        System.err.println("no case " + name + "; there are " + CASES.keySet());
        Runtime.getRuntime().halt(2);
      }
      try {
        Cluster cluster = new Cluster(chosen.settings());
        String wrong = chosen.story().tell(cluster, new Bucket(cluster, chosen.layout()));
        System.out.println(name + ": " + (wrong == null ? "NOT SHOWN" : wrong));
        allShown &= wrong != null;
      } catch (Exception | LinkageError e) {
        e.printStackTrace();
        Runtime.getRuntime().halt(3);
      }
    }
    Runtime.getRuntime().halt(allShown ? 0 : 1);
  }

  // The flush thread is busy with the checkpoint, so the renames tend to share its next batch.
  private static String twoRenames(Cluster cluster, Bucket b) throws Exception {
    for (int attempt = 1; attempt <= 10; attempt++) {
      b.put("a" + attempt);
      b.snapshot("snap" + attempt);
      b.rename("a" + attempt, "b");
      b.rename("b", "c");
      b.delete("c");
      String wrong = lost(cluster, b, ".snapshot/snap" + attempt + "/a" + attempt);
      if (wrong != null) {
        return wrong;
      }
    }
    return null;
  }

  private static String sharedObjectId(Cluster cluster, Bucket b) throws Exception {
    b.put("k");
    Bucket.Stream overwrite = b.open("k", 1);
    b.rename("k", "j");
    overwrite.close(1);
    b.snapshot("snap");
    b.rename("j", "m");
    b.delete("k");
    return lost(cluster, b, ".snapshot/snap/k");
  }

  private static String closedHsync(Cluster cluster, Bucket b) throws Exception {
    Bucket.Stream log = b.open("k", 1);
    log.hsync(1);
    b.snapshot("snap");
    log.close(2);
    b.delete("k");
    return lost(cluster, b, ".snapshot/snap/k");
  }

  private static String betweenSnapshots(Cluster cluster, Bucket b) throws Exception {
    b.open("k", 1).hsync(1);
    b.snapshot("snap");
    b.delete("k");
    b.snapshot("later");
    cluster.om.awaitDoubleBufferFlush();
    cluster.om.getKeyManager().getOpenKeyCleanupService().runPeriodicalTaskNow(); // its daily run
    return lost(cluster, b, ".snapshot/snap/k");
  }

  private static String fileReturns(Cluster cluster, Bucket b) throws Exception {
    Bucket.Stream log = b.open("k", 1);
    log.hsync(1);
    b.delete("k");
    awaitRounds(cluster, 6);
    return closeAndRead(cluster, b, log);
  }

  private static String cleanupStops(Cluster cluster, Bucket b) throws Exception {
    b.open("k", 1).hsync(1);
    b.delete("k");
    awaitRounds(cluster, 1);
    Duration shortly = Duration.ofMillis(1);
    try {
      cluster.om.getKeyManager().getExpiredOpenKeys(shortly, 9, FILE_SYSTEM_OPTIMIZED, shortly);
      return null;
    } catch (NullPointerException e) {
      return "the cleanup's scan throws NullPointerException";
    }
  }

  private static String chargedAgain(Cluster cluster, Bucket b) throws Exception {
    Bucket.Stream log = b.open("k", 1);
    log.hsync(1);
    log.close(1);
    long names = b.info().getUsedNamespace();
    return names == 1 ? null : "one key, and usedNamespace is " + names;
  }

  private static String uploadBelowFile(Cluster cluster, Bucket b) throws Exception {
    b.put("k");
    try {
      b.startUpload("k/f");
    } catch (OMException refused) {
      return null;
    }
    boolean isDirectory = b.client.getFileStatus(Bucket.key("k").build()).isDirectory();
    return isDirectory ? "the file k is now reported as a directory" : "the upload was accepted";
  }

  private static String uploadOverHsync(Cluster cluster, Bucket b) throws Exception {
    Bucket.Stream log = b.open("k", 1);
    log.hsync(1);
    String upload = b.startUpload("k");
    b.openPart("k", upload).close(1);
    b.complete("k", upload);
    return closeAndRead(cluster, b, log);
  }

  private static String closeAndRead(Cluster cluster, Bucket b, Bucket.Stream log)
      throws Exception {
    try {
      log.close(1);
    } catch (OMException refused) {
      return null;
    }
    return lost(cluster, b, "k");
  }

  private static String secondDelete(Cluster cluster, Bucket b) throws Exception {
    b.put("k");
    Bucket.Stream overwrite = b.open("k", 1);
    awaitRounds(cluster, 1); // so that the next is a second away
    b.delete("k");
    overwrite.close(1);
    b.delete("k");
    return leaked(cluster, 1);
  }

  private static String emptyCommit(Cluster cluster, Bucket b) throws Exception {
    b.open("k", 1).close(0);
    b.delete("k");
    return leaked(cluster, 1);
  }

  private static String rewriteOnlyPurge(Cluster cluster, Bucket b) throws Exception {
    b.put("k");
    b.snapshot("snap");
    b.open("k", 2).close(1);
    awaitRounds(cluster, 12);
    int times = Collections.frequency(cluster.deleted, 3L);
    return times > 2 ? "SCM was told " + times + " times to delete block 3" : null;
  }

  private static String earlyExpiry(Cluster cluster, Bucket b) throws Exception {
    b.put("k");
    Thread.sleep(10_000);
    long opened = System.currentTimeMillis();
    Bucket.Stream overwrite = b.open("k", 1);
    awaitRounds(cluster, 6);
    try {
      overwrite.close(1);
      return null;
    } catch (OMException e) {
      long age = System.currentTimeMillis() - opened;
      return age < 10_000 ? e.getResult() + " after " + age + " ms of the 10,000 allowed" : null;
    }
  }

  private static String listing(Cluster cluster, Bucket b) throws Exception {
    b.put("c");
    b.put("y");
    awaitRounds(cluster, 1);
    boolean missed = b.client.listKeys("vol", "bucket", "b", "y", 9).getKeys().isEmpty();
    return missed ? "the keys with prefix y after b are none, though y is there" : null;
  }

  private static String refusedPart(Cluster cluster, Bucket b) throws Exception {
    String upload = b.startUpload("k");
    Bucket.Stream part = b.openPart("k", upload);
    part.fill(1);
    var bucket = OmBucketArgs.newBuilder().setVolumeName("vol").setBucketName("bucket");
    b.client.setBucketProperty(bucket.setQuotaInBytes(Bucket.MIB / 2).build());
    b.snapshot("snap"); // keeps the flush thread busy
    try {
      part.close(1);
      return null;
    } catch (OMException refused) {
      var parts = b.client.listParts("vol", "bucket", "k", upload, 0, 9).getPartInfoList();
      return parts.isEmpty() ? null : refused.getResult() + ", yet the part is listed";
    }
  }

  private static String refusedCompletion(Cluster cluster, Bucket b) throws Exception {
    b.snapshot("snap"); // keeps the flush thread busy
    try {
      b.complete("d/k", "no-such-upload");
      return null;
    } catch (OMException refused) {
      b.put("d/x");
    }
    cluster.om.awaitDoubleBufferFlush();
    try {
      b.blocks("d/x");
      return null;
    } catch (OMException e) {
      return "d/x was committed, and reading it now gives " + e.getResult();
    }
  }

  private static String omittedPart(Cluster cluster, Bucket b) throws Exception {
    String upload = b.startUpload("k");
    b.openPart("k", upload, 1).close(1);
    b.openPart("k", upload, 2).close(1);
    String etag = b.complete("k", upload);
    return etag.endsWith("-1") ? null : "an object of one part has the ETag " + etag;
  }

  private static String namedTwice(Cluster cluster, Bucket b) throws Exception {
    b.put("k");
    b.client.deleteKeys(new OmDeleteKeys("vol", "bucket", List.of("k", "k")), true);
    awaitRounds(cluster, 6);
    long used = b.info().getUsedBytes();
    return used == 0 ? null : "the empty bucket's usedBytes is " + used;
  }

  private static String directoryRefund(Cluster cluster, Bucket b) throws Exception {
    b.put("d/k");
    b.delete("d");
    awaitRounds(cluster, 6);
    long names = b.info().getSnapshotUsedNamespace();
    return names >= 0 ? null : "snapshotUsedNamespace is " + names;
  }

  private static String lost(Cluster cluster, Bucket b, String key) throws Exception {
    awaitRounds(cluster, 6);
    return b.blocks(key).stream()
        .filter(cluster.deleted::contains)
        .map(block -> "SCM was told to delete block " + block + ", which " + key + " shows")
        .findFirst()
        .orElse(null);
  }

  private static String leaked(Cluster cluster, long block) throws Exception {
    awaitRounds(cluster, 6);
    var store = cluster.om.getMetadataManager();
    boolean forgotten =
        store.getDeletedTable().isEmpty()
            && store.getKeyTable(OBJECT_STORE).isEmpty()
            && store.getOpenKeyTable(OBJECT_STORE).isEmpty();
    return forgotten && !cluster.deleted.contains(block)
        ? "no key, open key or deleted key is left, and block " + block + " was never deleted"
        : null;
  }

  /** Until all is flushed, and the key deleting service has run so many more tasks. */
  private static void awaitRounds(Cluster cluster, int tasks) throws InterruptedException {
    cluster.om.awaitDoubleBufferFlush();
    var runs = cluster.om.getKeyManager().getDeletingService().getRunCount();
    for (long enough = runs.get() + tasks; runs.get() < enough; ) {
      Thread.sleep(50);
    }
  }
}
