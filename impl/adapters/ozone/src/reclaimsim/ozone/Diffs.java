package reclaimsim.ozone;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.Map;
import org.apache.hadoop.hdfs.protocol.SnapshotDiffReport.DiffReportEntry;
import org.apache.hadoop.hdfs.protocol.SnapshotDiffReport.DiffType;
import org.apache.hadoop.ozone.om.OmSnapshotManager;
import org.apache.hadoop.ozone.snapshot.SnapshotDiffResponse;
import org.apache.hadoop.ozone.snapshot.SnapshotDiffResponse.JobStatus;

/** Runs a diff job to its end, and spells its report as the protocol does. */
final class Diffs {
  private static final Map<DiffType, String> KINDS =
      Map.of(
          DiffType.CREATE, "created",
          DiffType.DELETE, "deleted",
          DiffType.MODIFY, "modified",
          DiffType.RENAME, "renamed");

  private final World world;

  Diffs(World world) {
    this.world = world;
  }

  void diff(JsonNode request, ObjectNode answer) throws IOException, InterruptedException {
    String bucket = world.names.bucket(request);
    String from = world.reads.flushedSnapshot(request, "from");
    String to = world.reads.flushedSnapshot(request, "to");
    if (creationTime(bucket, from) > creationTime(bucket, to)) {
      throw new Refusal("invalid-request"); // Ozone would answer, and a trace's diff runs forwards
    }
    ArrayNode items = answer.putArray("items");
    String token = "";
    do {
      SnapshotDiffResponse response = diffPage(bucket, from, to, token);
      if (response.getJobStatus() != JobStatus.DONE) {
        answer.put("status", "refused");
        answer.put("detail", "the job is " + response.getJobStatus() + ": " + response.getReason());
        return;
      }
      for (DiffReportEntry entry : response.getSnapshotDiffReport().getDiffList()) {
        describe(request, entry, entry.getType() == DiffType.CREATE ? to : from, items);
      }
      token = response.getSnapshotDiffReport().getToken();
    } while (token != null && !token.isEmpty());
  }

  private long creationTime(String bucket, String snapshot) throws IOException {
    return world.client().getSnapshotInfo(Names.VOLUME, bucket, snapshot).getCreationTime();
  }

  @SuppressWarnings("deprecation") // the one call that both starts a job and reports on it
  private SnapshotDiffResponse diffPage(String bucket, String from, String to, String token)
      throws IOException, InterruptedException {
    while (true) {
      SnapshotDiffResponse response =
          world
              .client()
              .snapshotDiff(Names.VOLUME, bucket, from, to, token, Page.ALL, false, false);
      JobStatus status = response.getJobStatus();
      if (status != JobStatus.IN_PROGRESS && status != JobStatus.QUEUED) {
        return response;
      }
      Thread.sleep(10);
    }
  }

  // A report does not tell files from directories. It names a modified directory by its new path,
  // which the older snapshot may lack.
  private void describe(JsonNode request, DiffReportEntry entry, String snapshot, ArrayNode items)
      throws IOException {
    String path = new String(entry.getSourcePath(), UTF_8);
    boolean isFile =
        !Namespace.hasDirectories(world, request)
            || world.namespace.isFile(
                request, OmSnapshotManager.getSnapshotPrefix(snapshot) + path);
    String end = isFile ? "" : "/";
    ObjectNode item = items.addObject().put("kind", KINDS.get(entry.getType()));
    item.put("path", path + end);
    if (entry.getTargetPath() != null) {
      item.put("to", new String(entry.getTargetPath(), UTF_8) + end);
    }
  }
}
