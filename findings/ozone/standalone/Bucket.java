import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.hdds.client.RatisReplicationConfig;
import org.apache.hadoop.hdds.client.ReplicationConfig;
import org.apache.hadoop.hdds.protocol.proto.HddsProtos.ReplicationFactor;
import org.apache.hadoop.hdds.scm.container.common.helpers.ExcludeList;
import org.apache.hadoop.ozone.om.helpers.BucketLayout;
import org.apache.hadoop.ozone.om.helpers.OmBucketInfo;
import org.apache.hadoop.ozone.om.helpers.OmKeyArgs;
import org.apache.hadoop.ozone.om.helpers.OmKeyInfo;
import org.apache.hadoop.ozone.om.helpers.OmKeyLocationInfo;
import org.apache.hadoop.ozone.om.helpers.OmMultipartUploadCompleteList;
import org.apache.hadoop.ozone.om.helpers.OpenKeySession;
import org.apache.hadoop.ozone.om.protocol.OzoneManagerProtocol;

/** The calls that Ozone's client makes to the manager, for one bucket. No data is written. */
final class Bucket {
  static final ReplicationConfig ONE_COPY =
      RatisReplicationConfig.getInstance(ReplicationFactor.ONE);
  static final long MIB = 1 << 20;

  /** An output stream's calls. */
  final class Stream {
    private final OmKeyArgs args;
    private final long id;
    private final List<OmKeyLocationInfo> blocks = new ArrayList<>();

    private Stream(OmKeyArgs args) throws IOException {
      OpenKeySession session = client.openKey(args);
      this.args = args;
      id = session.getId();
      blocks.addAll(session.getKeyInfo().getLatestVersionLocations().getBlocksLatestVersionOnly());
    }

    void hsync(int filled) throws IOException {
      client.hsyncKey(written(filled).build(), id);
    }

    void close(int filled) throws IOException {
      if (args.getIsMultipartKey()) {
        client.commitMultipartUploadPart(written(filled).addMetadata("ETag", "e").build(), id);
      } else {
        client.commitKey(written(filled).build(), id);
      }
    }

    void fill(int filled) throws IOException {
      while (blocks.size() < filled) {
        blocks.add(client.allocateBlock(args, id, new ExcludeList()));
      }
    }

    private OmKeyArgs.Builder written(int filled) throws IOException {
      fill(filled);
      return args.toBuilder()
          .setDataSize(filled * MIB)
          .setLocationInfoList(blocks.subList(0, filled));
    }
  }

  final OzoneManagerProtocol client;

  Bucket(Cluster cluster, BucketLayout layout) throws IOException {
    client = cluster.client;
    client.createBucket(
        OmBucketInfo.newBuilder()
            .setVolumeName("vol")
            .setBucketName("bucket")
            .setBucketLayout(layout)
            .build());
  }

  static OmKeyArgs.Builder key(String name) {
    return new OmKeyArgs.Builder()
        .setVolumeName("vol")
        .setBucketName("bucket")
        .setKeyName(name)
        .setOwnerName("me")
        .setReplicationConfig(ONE_COPY);
  }

  Stream open(String name, int expectedBlocks) throws IOException {
    return new Stream(key(name).setDataSize(expectedBlocks * MIB).build());
  }

  void put(String name) throws IOException {
    open(name, 1).close(1);
  }

  String startUpload(String name) throws IOException {
    return client.initiateMultipartUpload(key(name).build()).getUploadID();
  }

  Stream openPart(String name, String upload) throws IOException {
    return openPart(name, upload, 1);
  }

  Stream openPart(String name, String upload, int number) throws IOException {
    var part = key(name).setIsMultipartKey(true).setMultipartUploadID(upload);
    return new Stream(part.setMultipartUploadPartNumber(number).build());
  }

  /** Of part 1 alone. Returns the ETag. */
  String complete(String name, String upload) throws IOException {
    return client
        .completeMultipartUpload(
            key(name).setMultipartUploadID(upload).build(),
            new OmMultipartUploadCompleteList(Map.of(1, "e")))
        .getHash();
  }

  void delete(String name) throws IOException {
    client.deleteKey(key(name).setRecursive(true).build());
  }

  void rename(String from, String to) throws IOException {
    client.renameKey(key(from).build(), to);
  }

  void snapshot(String name) throws IOException {
    client.createSnapshot("vol", "bucket", name);
  }

  OmBucketInfo info() throws IOException {
    return client.getBucketInfo("vol", "bucket");
  }

  List<Long> blocks(String name) throws IOException {
    OmKeyInfo key = client.getKeyInfo(key(name).build(), false).getKeyInfo();
    return key.getLatestVersionLocations().getBlocksLatestVersionOnly().stream()
        .map(OmKeyLocationInfo::getLocalID)
        .toList();
  }
}
