package reclaimsim.ozone;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.hadoop.hdds.utils.TransactionInfo;
import org.apache.hadoop.ozone.om.OmSnapshotManager;
import org.apache.hadoop.ozone.om.exceptions.OMException;
import org.apache.hadoop.ozone.om.helpers.OmKeyInfo;
import org.apache.hadoop.ozone.om.helpers.OmKeyLocationInfo;
import org.apache.hadoop.ozone.om.helpers.OmMultipartUpload;
import org.apache.hadoop.ozone.om.helpers.OmMultipartUploadList;
import org.apache.hadoop.ozone.om.helpers.OmMultipartUploadListParts;
import org.apache.hadoop.ozone.om.helpers.OmPartInfo;
import org.apache.hadoop.ozone.om.helpers.OzoneFileStatus;
import org.apache.hadoop.ozone.om.helpers.SnapshotInfo;

/** Gets and listings, all through the client's protocol. */
final class Reads {
  static final String TAG = "tag";

  private final World world;

  Reads(World world) {
    this.world = world;
  }

  static List<Long> blocksOf(OmKeyInfo key) {
    return key.getKeyLocationVersions().stream()
        .flatMap(version -> version.getLocationLists().stream())
        .flatMap(List::stream)
        .map(OmKeyLocationInfo::getLocalID)
        .toList();
  }

  void get(JsonNode request, ObjectNode answer) throws IOException, InterruptedException {
    String path = request.required("key").asText();
    var args = world.names.key(request, root(request) + path).build();
    OmKeyInfo key = world.client().getKeyInfo(args, false).getKeyInfo();
    if (Namespace.hasDirectories(world, request) && !key.isFile()) {
      throw new Refusal("not-a-file");
    }
    describe(path, key, answer.putArray("items").addObject());
  }

  void list(JsonNode request, ObjectNode answer) throws IOException, InterruptedException {
    String root = root(request);
    String prefix = request.path("prefix").asText();
    String after = request.path("after").asText();
    Page page = new Page(request, after, answer);
    if (Namespace.hasDirectories(world, request)) {
      // Ozone's client walks the directories too, but in an order of its own.
      SortedMap<String, OmKeyInfo> found = new TreeMap<>();
      walk(request, root, "", found);
      found.keySet().removeIf(path -> !path.startsWith(prefix) || path.compareTo(after) <= 0);
      found.forEach((path, key) -> describe(path, key, page.add(path)));
      return;
    }
    String bucket = world.names.bucket(request);
    String start = after.isEmpty() ? "" : root + after;
    var listed =
        world.client().listKeys(Names.VOLUME, bucket, start, root + prefix, page.namesNeeded());
    for (OmKeyInfo key : listed.getKeys()) {
      String path = key.getKeyName().substring(root.length());
      describe(path, key, page.add(path));
    }
  }

  void parts(JsonNode request, ObjectNode answer) throws IOException {
    world.client().getBucketInfo(Names.VOLUME, world.names.bucket(request)); // as a client must
    OmMultipartUploadListParts page =
        world
            .client()
            .listParts(
                Names.VOLUME,
                world.names.bucket(request),
                request.required("key").asText(),
                world.writes.uploadId(request),
                request.path("after").asInt(),
                Page.most(request));
    ArrayNode items =
        answer.put("more", page.isTruncated() && Page.most(request) > 0).putArray("items");
    for (OmPartInfo part : page.getPartInfoList()) {
      ObjectNode item = items.addObject().put("part", part.getPartNumber());
      item.put("bytes", part.getSize()).put("etag", part.getETag());
    }
  }

  void uploads(JsonNode request, ObjectNode answer) throws IOException {
    JsonNode after = request.path("after");
    String afterKey = after.path("key").asText(request.path("after-key").asText());
    Page page = new Page(request, afterKey, answer);
    OmMultipartUploadList listed =
        world
            .client()
            .listMultipartUploads(
                Names.VOLUME,
                world.names.bucket(request),
                request.path("prefix").asText(),
                afterKey,
                after.isObject() ? world.writes.uploadId(after) : "",
                page.namesNeeded(),
                true);
    for (OmMultipartUpload upload : listed.getUploads()) {
      ObjectNode item = page.add(upload.getKeyName()).put("key", upload.getKeyName());
      item.put("bucket", request.required("bucket").asText());
      item.put("upload", world.writes.handleOf(upload.getUploadId()));
    }
  }

  private void walk(JsonNode request, String root, String directory, Map<String, OmKeyInfo> found)
      throws IOException {
    var args = world.names.key(request, root + directory).build();
    for (OzoneFileStatus status : world.client().listStatus(args, false, "", Page.ALL)) {
      String path = directory + status.getKeyInfo().getFileName() + (status.isFile() ? "" : "/");
      found.put(path, status.getKeyInfo());
      if (status.isDirectory()) {
        walk(request, root, path, found);
      }
    }
  }

  /** What a key's name begins with: nothing, or its snapshot. */
  private String root(JsonNode request) throws IOException, InterruptedException {
    if (request.path("snapshot").asText().isEmpty()) {
      return "";
    }
    return OmSnapshotManager.getSnapshotPrefix(flushedSnapshot(request, "snapshot"));
  }

  /** Ozone makes a reader wait until the snapshot's creation is flushed, so that happens now. */
  String flushedSnapshot(JsonNode request, String member) throws IOException, InterruptedException {
    String name = world.names.snapshot(request, member);
    String row = SnapshotInfo.getTableKey(Names.VOLUME, world.names.bucket(request), name);
    SnapshotInfo info = world.manager().om.getMetadataManager().getSnapshotInfoTable().get(row);
    if (info == null) {
      throw new OMException("no snapshot " + row, OMException.ResultCodes.FILE_NOT_FOUND);
    }
    world.flushThrough(
        TransactionInfo.fromByteString(info.getCreateTransactionInfo()).getTransactionIndex());
    return name;
  }

  private static void describe(String path, OmKeyInfo key, ObjectNode item) {
    item.put("path", path).put("bytes", key.getDataSize());
    item.put("tag", key.getTags().getOrDefault(TAG, ""));
    blocksOf(key).forEach(item.putArray("blocks")::add);
  }
}
