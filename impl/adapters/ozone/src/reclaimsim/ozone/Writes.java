package reclaimsim.ozone;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.hdds.scm.container.common.helpers.ExcludeList;
import org.apache.hadoop.ozone.OzoneConsts;
import org.apache.hadoop.ozone.om.helpers.OmKeyArgs;
import org.apache.hadoop.ozone.om.helpers.OmKeyLocationInfo;
import org.apache.hadoop.ozone.om.helpers.OmMultipartUploadCompleteList;
import org.apache.hadoop.ozone.om.helpers.OpenKeySession;
import org.apache.hadoop.ozone.protocol.proto.OzoneManagerProtocolProtos.OMRequest;
import org.apache.hadoop.ozone.protocol.proto.OzoneManagerProtocolProtos.OMResponse;

/** The client's side of writing keys and uploads, with the checks that Ozone's client makes. */
final class Writes {
  private static final int MOST_PARTS = 10_000;

  private static final class Writer {
    OmKeyArgs args;
    long clientId;
    final List<OmKeyLocationInfo> blocks = new ArrayList<>();
    int synced;
  }

  private final World world;
  private final Map<String, Writer> writers = new HashMap<>();
  private final Map<String, String> uploadIds = new HashMap<>();
  // Ozone's ids are random, so the harness sees serial numbers.
  private final Map<String, String> handles = new HashMap<>();

  Writes(World world) {
    this.world = world;
  }

  String handleOf(String ozoneId) {
    return handles.getOrDefault(ozoneId, ozoneId);
  }

  String uploadId(JsonNode request) {
    return uploadIds.getOrDefault(request.required("upload").asText(), "unknown");
  }

  OmKeyArgs.Builder upload(JsonNode request) {
    return world.names.key(request).setMultipartUploadID(uploadId(request));
  }

  String openKey(JsonNode request) throws IOException {
    return open(world.names.key(request).setDataSize(request.required("bytes").asLong()).build());
  }

  String openPart(JsonNode request) throws IOException {
    int part = request.required("part").asInt();
    if (part < 1 || part > MOST_PARTS) {
      throw new Refusal("invalid-part-number");
    }
    return open(
        upload(request)
            .setIsMultipartKey(true)
            .setMultipartUploadPartNumber(part)
            .setDataSize(request.required("bytes").asLong())
            .build());
  }

  void allocate(JsonNode request) throws IOException {
    Writer writer = writer(request);
    for (long left = request.required("blocks").asLong(); left > 0; left--) {
      give(writer, world.client().allocateBlock(writer.args, writer.clientId, new ExcludeList()));
    }
  }

  void commit(JsonNode request) throws IOException {
    Writer writer = writer(request);
    int blocks = request.required("blocks").asInt();
    boolean hsync = request.path("hsync").asBoolean();
    // A stream cannot take back what it has synced, and a part's cannot sync.
    if (writer.args.getIsMultipartKey() || blocks < writer.synced) {
      throw new Refusal("refused");
    }
    OmKeyArgs args = written(writer, request).build();
    if (hsync) {
      world.client().hsyncKey(args, writer.clientId);
      writer.synced = blocks;
    } else {
      world.client().commitKey(args, writer.clientId);
    }
  }

  void recoverLease(JsonNode request) throws IOException {
    leaseHolder(request);
    String key = request.required("key").asText();
    boolean force = request.path("force").asBoolean();
    world.client().recoverLease(Names.VOLUME, world.names.bucket(request), key, force);
  }

  void commitRecovery(JsonNode request) throws IOException {
    Writer writer = leaseHolder(request);
    String key = request.required("key").asText();
    world.client().recoverKey(written(writer, request).setKeyName(key).build(), writer.clientId);
  }

  private Writer leaseHolder(JsonNode request) throws IOException {
    if (!Namespace.hasDirectories(world, request)) {
      throw new Refusal("invalid-request"); // Ozone's file system takes no such bucket
    }
    var key = world.client().getKeyInfo(world.names.key(request).build(), false).getKeyInfo();
    String holder = key.getMetadata().get(OzoneConsts.HSYNC_CLIENT_ID);
    if (holder == null) {
      throw new Refusal("refused");
    }
    return writers.get(handleOf(holder));
  }

  void commitPart(JsonNode request) throws IOException {
    Writer writer = writer(request);
    OmKeyArgs.Builder args = written(writer, request);
    args.addMetadata(OzoneConsts.ETAG, request.required("etag").asText());
    world.client().commitMultipartUploadPart(args.build(), writer.clientId);
  }

  String startUpload(JsonNode request) throws IOException, InterruptedException {
    Thread.sleep(2); // uploads are listed by id, which begins with the real time in milliseconds
    String id =
        world.client().initiateMultipartUpload(world.names.key(request).build()).getUploadID();
    String handle = "u" + (uploadIds.size() + 1);
    uploadIds.put(handle, id);
    handles.put(id, handle);
    return handle;
  }

  /** Returns the ETag. */
  String completeUpload(JsonNode request) throws IOException {
    Map<Integer, String> parts = new LinkedHashMap<>();
    for (JsonNode part : request.required("parts")) {
      if (parts.put(part.required("part").asInt(), part.required("etag").asText()) != null) {
        throw new Refusal("refused"); // the call takes a map
      }
    }
    return world
        .client()
        .completeMultipartUpload(upload(request).build(), new OmMultipartUploadCompleteList(parts))
        .getHash();
  }

  /** Tells the harness whom a service's request has ended. */
  void noteExpiry(OMRequest request, OMResponse response) {
    if (!response.getSuccess()) {
      return;
    }
    if (request.hasCommitKeyRequest()) {
      expired("writers", Long.toString(request.getCommitKeyRequest().getClientID()));
    }
    for (var bucket : request.getDeleteOpenKeysRequest().getOpenKeysPerBucketList()) {
      bucket.getKeysList().forEach(key -> expired("writers", key.getName()));
    }
    var abort = request.getMultipartUploadsExpiredAbortRequest();
    for (var bucket : abort.getExpiredMultipartUploadsPerBucketList()) {
      bucket.getMultipartUploadsList().forEach(upload -> expired("uploads", upload.getName()));
    }
  }

  private void expired(String kind, String row) {
    world.report.expired(kind, handleOf(row.substring(row.lastIndexOf('/') + 1)));
  }

  private String open(OmKeyArgs args) throws IOException {
    OpenKeySession session = world.client().openKey(args);
    Writer writer = new Writer();
    writer.args = args;
    writer.clientId = session.getId();
    for (OmKeyLocationInfo block :
        session.getKeyInfo().getLatestVersionLocations().getBlocksLatestVersionOnly()) {
      give(writer, block);
    }
    String handle = "w" + (writers.size() + 1);
    writers.put(handle, writer);
    handles.put(Long.toString(writer.clientId), handle);
    return handle;
  }

  private void give(Writer writer, OmKeyLocationInfo block) {
    writer.blocks.add(block);
    world.report.allocated(block.getLocalID());
  }

  private Writer writer(JsonNode request) throws Refusal {
    Writer writer = writers.get(request.required("writer").asText());
    if (writer == null) {
      throw new Refusal("no-such-writer");
    }
    return writer;
  }

  /** The first so many blocks, with lengths that add up to the size, as a stream reports them. */
  private static OmKeyArgs.Builder written(Writer writer, JsonNode request) throws Refusal {
    int count = request.required("blocks").asInt();
    long bytes = request.required("bytes").asLong();
    if (count == 0 && bytes > 0) {
      throw new Refusal("refused");
    }
    List<OmKeyLocationInfo> blocks = new ArrayList<>();
    for (OmKeyLocationInfo block : writer.blocks.subList(0, count)) {
      blocks.add(
          new OmKeyLocationInfo.Builder()
              .setBlockID(block.getBlockID())
              .setPipeline(block.getPipeline())
              .setLength(bytes / count + (blocks.isEmpty() ? bytes % count : 0))
              .build());
    }
    return writer.args.toBuilder().setDataSize(bytes).setLocationInfoList(blocks);
  }
}
