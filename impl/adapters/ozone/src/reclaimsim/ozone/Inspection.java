package reclaimsim.ozone;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.hadoop.hdds.utils.db.Table;
import org.apache.hadoop.ozone.om.OMMetadataManager;
import org.apache.hadoop.ozone.om.OmMetadataManagerImpl;
import org.apache.hadoop.ozone.om.OmSnapshotManager;
import org.apache.hadoop.ozone.om.SnapshotChainManager;
import org.apache.hadoop.ozone.om.helpers.OmBucketInfo;
import org.apache.hadoop.ozone.om.helpers.OmKeyInfo;
import org.apache.hadoop.ozone.om.helpers.RepeatedOmKeyInfo;
import org.apache.hadoop.ozone.om.helpers.SnapshotInfo;

/** What the checks and the stories want to know of Ozone's insides. It changes nothing. */
final class Inspection {
  private record Row(String table, String key, Object value) {}

  private static final Map<String, String> KINDS =
      Map.of(
          "keyTable", "object",
          "fileTable", "object",
          "directoryTable", "object",
          "deletedTable", "pending",
          "deletedDirectoryTable", "pending",
          "snapshotRenamedTable", "pending",
          "snapshotInfoTable", "snapshot",
          "openKeyTable", "open",
          "openFileTable", "open",
          "multipartPartsTable", "part");

  private final World world;

  Inspection(World world) {
    this.world = world;
  }

  void usage(JsonNode request, ObjectNode answer) throws IOException {
    OmBucketInfo bucket = world.client().getBucketInfo(Names.VOLUME, world.names.bucket(request));
    ObjectNode used = answer.putObject("used");
    used.put("bytes", bucket.getUsedBytes()).put("names", bucket.getUsedNamespace());
    ObjectNode retained = answer.putObject("retained");
    retained.put("bytes", bucket.getSnapshotUsedBytes());
    retained.put("names", bucket.getSnapshotUsedNamespace());
  }

  void snapshots(ObjectNode answer) throws IOException {
    ArrayNode items = answer.putArray("items");
    for (SnapshotInfo info : chain()) {
      ObjectNode item = items.addObject().put("id", info.getSnapshotId().toString());
      item.put("bucket", world.names.original(info.getBucketName()));
      item.put("name", world.names.original(info.getName()));
      item.put("deleted", info.getSnapshotStatus() != SnapshotInfo.SnapshotStatus.SNAPSHOT_ACTIVE);
      item.put(
          "exclusive-bytes",
          info.getExclusiveSize() + info.getExclusiveSizeDeltaFromDirDeepCleaning());
      if (info.getPathPreviousSnapshotId() != null) {
        item.put("previous", info.getPathPreviousSnapshotId().toString());
      }
      if (info.getGlobalPreviousSnapshotId() != null) {
        item.put("global-previous", info.getGlobalPreviousSnapshotId().toString());
      }
    }
  }

  void rows(ObjectNode answer) throws IOException {
    // A row's key names its bucket, or in a bucket of directories gives its id.
    Map<String, String> buckets = new HashMap<>();
    for (Row row : rowsOf(active(), "bucketTable")) {
      OmBucketInfo bucket = (OmBucketInfo) row.value();
      String name = world.names.original(bucket.getBucketName());
      buckets.put(bucket.getBucketName(), name);
      buckets.put(Long.toString(bucket.getObjectID()), name);
    }
    ArrayNode items = answer.putArray("items");
    for (Row row : rowsOf(active())) {
      ObjectNode item = items.addObject().put("kind", KINDS.get(row.table()));
      item.put("table", row.table()).put("key", row.key());
      String[] parts = row.key().split("/");
      String bucket = parts.length > 2 ? buckets.get(parts[2]) : null;
      if (bucket != null) {
        item.put("bucket", bucket);
      }
    }
  }

  void tables(ObjectNode answer) throws IOException {
    ObjectNode table = answer.putArray("items").addObject();
    table.put("title", "Ozone's active store, as flushed");
    table.putArray("columns").add("table").add("row").add("blocks");
    ArrayNode rows = table.putArray("rows");
    for (Row row : rowsOf(active())) {
      List<Long> blocks = blocksOf(row);
      rows.addArray().add(row.table()).add(row.key()).add(blocks.isEmpty() ? "" : "" + blocks);
    }
  }

  void explain(long block, ObjectNode answer) throws IOException {
    ArrayNode story = answer.putArray("story");
    tell(block, active(), "the active store", story);
    OmSnapshotManager snapshots = world.manager().om.getOmSnapshotManager();
    for (SnapshotInfo info : chain()) {
      if (OmSnapshotManager.isSnapshotFlushedToDB(active(), info)) {
        try (var snapshot = snapshots.getSnapshot(info.getSnapshotId())) {
          String name = "snapshot " + world.names.original(info.getName());
          tell(block, snapshot.get().getMetadataManager(), name, story);
        }
      }
    }
    if (story.isEmpty()) {
      story.add("No key, open key or row of deletedTable names it, so Ozone will never free it.");
    }
  }

  private static void tell(long block, OMMetadataManager store, String name, ArrayNode story)
      throws IOException {
    for (Row row : rowsOf(store)) {
      if (blocksOf(row).contains(block)) {
        story.add("It is in %s of %s, in the row %s.".formatted(row.table(), name, row.key()));
      }
    }
  }

  private OmMetadataManagerImpl active() {
    return (OmMetadataManagerImpl) world.manager().om.getMetadataManager();
  }

  private List<SnapshotInfo> chain() throws IOException {
    SnapshotChainManager chain = active().getSnapshotChainManager();
    List<SnapshotInfo> infos = new ArrayList<>();
    for (Iterator<UUID> ids = chain.iterator(false); ids.hasNext(); ) {
      infos.add(active().getSnapshotInfoTable().get(chain.getTableKey(ids.next())));
    }
    return infos;
  }

  private static List<Long> blocksOf(Row row) {
    if (row.value() instanceof RepeatedOmKeyInfo versions) {
      return versions.getOmKeyInfoList().stream().flatMap(k -> Reads.blocksOf(k).stream()).toList();
    }
    return row.value() instanceof OmKeyInfo key ? Reads.blocksOf(key) : List.of();
  }

  private static List<Row> rowsOf(OMMetadataManager store) throws IOException {
    List<Row> rows = new ArrayList<>();
    for (String table : KINDS.keySet().stream().sorted().toList()) {
      if (store.listTableNames().contains(table)) {
        rows.addAll(rowsOf(store, table));
      }
    }
    return rows;
  }

  private static List<Row> rowsOf(OMMetadataManager store, String name) throws IOException {
    Table<?, ?> table = store.getTable(name);
    List<Row> rows = new ArrayList<>();
    try (var cursor = table.iterator()) {
      while (cursor.hasNext()) {
        Table.KeyValue<?, ?> row = cursor.next();
        rows.add(new Row(name, row.getKey().toString(), row.getValue()));
      }
    }
    return rows;
  }
}
