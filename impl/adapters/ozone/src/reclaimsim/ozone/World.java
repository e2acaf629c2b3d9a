package reclaimsim.ozone;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.apache.hadoop.hdds.utils.db.DBStore;
import org.apache.hadoop.ozone.om.exceptions.OMException;
import org.apache.hadoop.ozone.om.helpers.OmVolumeArgs;
import org.apache.hadoop.ozone.om.protocol.OzoneManagerProtocol;
import org.apache.hadoop.util.Time;

/** One seed's Ozone: what outlives a kill, the present manager, and the choice of operation. */
final class World {
  final Names names = new Names();
  final Report report = new Report();
  final Writes writes = new Writes(this);
  final Namespace namespace = new Namespace(this);
  final Reads reads = new Reads(this);
  final Log log = new Log(report, writes::noteExpiry);

  private final Diffs diffs = new Diffs(this);
  private final Inspection inspection = new Inspection(this);
  private final BlockService blocks = new BlockService(report);
  private final Path directory;
  private final JsonNode settings;
  private Manager manager;

  World(Path directory, JsonNode settings) throws Exception {
    this.directory = directory;
    this.settings = settings;
    manager = new Manager(directory, settings, blocks, log, report);
    client()
        .createVolume(
            OmVolumeArgs.newBuilder()
                .setVolume(Names.VOLUME)
                .setOwnerName(Names.OWNER)
                .setAdminName(Names.OWNER)
                .build());
    flushThrough(log.lastIndex());
    syncAll();
  }

  // A real manager was set up long before its first crash.
  private void syncAll() throws IOException {
    try (Stream<Path> paths = Files.walk(directory)) {
      for (Path path : paths.toList()) {
        try (FileChannel file = FileChannel.open(path)) {
          file.force(true);
        }
      }
    }
  }

  Manager manager() {
    return manager;
  }

  OzoneManagerProtocol client() {
    return manager.client;
  }

  void stop() throws InterruptedException {
    Manager stopping = manager;
    manager = null; // so that a failed start leaves nothing to kill
    if (stopping != null) {
      stopping.kill();
    }
  }

  /** Returns how many transactions that took. */
  long flushThrough(long index) throws InterruptedException {
    long count = Math.min(index, log.lastIndex()) - log.flushedIndex();
    if (count <= 0) {
      return 0;
    }
    manager.services.runBeside(
        () -> {
          log.flush(count);
          return null;
        });
    return count;
  }

  void answer(JsonNode request, ObjectNode answer) throws Exception {
    try {
      perform(request, answer);
    } catch (Refusal e) {
      answer.put("status", e.getMessage());
    } catch (OMException e) {
      answer.put("status", statusOf(e)).put("detail", e.getResult() + ": " + e.getMessage());
    }
    report.moveInto(answer.put("index", log.lastIndex()));
  }

  // Ozone's codes are coarser than ours, and it checks in another order.
  private static String statusOf(OMException refusal) throws OMException {
    return switch (refusal.getResult()) {
      case INTERNAL_ERROR, METADATA_ERROR, TIMEOUT -> throw refusal;
      default -> "refused";
    };
  }

  private void perform(JsonNode request, ObjectNode answer) throws Exception {
    String op = request.required("op").asText();
    namespace.checkNames(request);
    switch (op) {
      case "stop" -> {
        stop();
        answer.put("stopped", true);
      }
      case "restart" -> restart(answer);
      case "mkdir" -> namespace.makeDirectory(request);
      case "recover-lease" -> writes.recoverLease(request);
      case "recover-close" -> writes.commitRecovery(request);
      case "bucket" -> namespace.createBucket(request);
      case "delete-bucket" -> client().deleteBucket(Names.VOLUME, names.bucket(request));
      case "quota" -> namespace.setQuota(request);
      case "delete" -> namespace.delete(request);
      case "delete-dir" -> namespace.deleteDirectory(request);
      case "delete-keys" -> answer.put("count", namespace.deleteKeys(request));
      case "rename" -> namespace.rename(request);
      case "tag" -> namespace.tag(request);
      case "snapshot" -> namespace.createSnapshot(request);
      case "delete-snapshot" -> namespace.deleteSnapshot(request);
      case "open-key" -> answer.put("writer", writes.openKey(request));
      case "open-part" -> answer.put("writer", writes.openPart(request));
      case "allocate" -> writes.allocate(request);
      case "commit" -> writes.commit(request);
      case "commit-part" -> writes.commitPart(request);
      case "mpu-start" -> answer.put("upload", writes.startUpload(request));
      case "mpu-complete" -> answer.put("etag", writes.completeUpload(request));
      case "mpu-abort" -> client().abortMultipartUpload(writes.upload(request).build());
      case "get" -> reads.get(request, answer);
      case "list" -> reads.list(request, answer);
      case "diff" -> diffs.diff(request, answer);
      case "mpu-parts" -> reads.parts(request, answer);
      case "mpu-list" -> reads.uploads(request, answer);
      case "usage" -> inspection.usage(request, answer);
      case "snapshots" -> inspection.snapshots(answer);
      case "rows" -> inspection.rows(answer);
      case "tables" -> inspection.tables(answer);
      case "explain" -> inspection.explain(request.required("block").asLong(), answer);
      case "narrate" -> report.narrate();
      default -> control(op, request, answer);
    }
  }

  private void control(String op, JsonNode request, ObjectNode answer) throws Exception {
    DBStore store = manager.om.getMetadataManager().getStore();
    switch (op) {
      case "step" -> manager.services.step(request.required("service").asText(), answer);
      case "flush" -> {
        long most = Math.min(request.path("count").asLong(Integer.MAX_VALUE), Integer.MAX_VALUE);
        answer.put("count", flushThrough(log.flushedIndex() + most));
      }
      case "tick" -> Time.advance(Duration.ofHours(request.required("hours").asLong()));
      case "block-fault" ->
          blocks.fault(
              request.path("kind").asText().equals("lose-reply"),
              request.path("after").asLong(),
              request.required("count").asLong());
      case "flush-memtables" -> store.flushDB();
      case "compact" -> store.compactDB();
      case "finalize" -> client().finalizeUpgrade("reclaimsim");
      default -> throw new AdapterFault("no operation " + op, null);
    }
  }

  private void restart(ObjectNode answer) throws Exception {
    stop();
    try {
      manager = new Manager(directory, settings, blocks, log, report);
    } catch (IOException e) {
      e.printStackTrace();
      answer.put("storage-error", "the manager does not start: " + Main.describe(e));
    }
  }
}
