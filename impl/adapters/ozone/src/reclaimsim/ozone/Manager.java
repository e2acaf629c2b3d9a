package reclaimsim.ozone;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.protobuf.ServiceException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.hdds.conf.OzoneConfiguration;
import org.apache.hadoop.hdds.scm.protocol.StorageContainerLocationProtocol;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;
import org.apache.hadoop.ozone.om.OMStorage;
import org.apache.hadoop.ozone.om.OzoneManager;
import org.apache.hadoop.ozone.om.ScmClient;
import org.apache.hadoop.ozone.om.protocol.OzoneManagerProtocol;
import org.apache.hadoop.ozone.om.protocolPB.OmTransport;
import org.apache.hadoop.ozone.om.protocolPB.OzoneManagerProtocolClientSideTranslatorPB;
import org.apache.hadoop.ozone.protocol.proto.OzoneManagerProtocolProtos.OMRequest;
import org.apache.hadoop.ozone.protocol.proto.OzoneManagerProtocolProtos.OMResponse;
import org.apache.ratis.util.ExitUtils;

/** A real OzoneManager from its start to its kill. It is never started, so it serves no port. */
final class Manager {
  private static final OzoneConfiguration DEFAULTS = defaults();

  final OzoneManager om;
  final OzoneManagerProtocol client;
  final Services services;

  Manager(Path directory, JsonNode settings, BlockService blocks, Log log, Report report)
      throws Exception {
    OzoneConfiguration conf = configure(directory, settings);
    OMStorage storage = new OMStorage(conf);
    if (storage.getState() != OMStorage.StorageState.INITIALIZED) {
      storage.setClusterId("reclaimsim");
      storage.setOmId("om1");
      if (Uploads.HAS_TWO_SCHEMAS && settings.path("mpu").asText().equals("v1")) {
        storage.setLayoutVersion(Uploads.SPLIT_LAYOUT.getAsInt() - 1);
      }
      storage.initialize();
    }
    om = OzoneManager.createOm(conf);
    connect(blocks);
    log.attach(om);
    boolean defragments = NativeTools.USABLE && !settings.path("compaction").asText().equals("off");
    services = new Services(om, defragments, report);
    OmTransport direct =
        Reflect.standIn(OmTransport.class, Map.of("submitRequest", a -> serve((OMRequest) a[0])));
    client = new OzoneManagerProtocolClientSideTranslatorPB(direct, "reclaimsim");
  }

  /** Drops all that is in memory. RocksDB keeps what was committed to it, as after a kill. */
  void kill() throws InterruptedException {
    services.kill();
    om.getOmRatisServer().getOmStateMachine().stop();
    if (!om.stop()) {
      throw new AdapterFault("the manager did not stop", null);
    }
  }

  private OMResponse serve(OMRequest request) {
    try {
      return om.getOmServerProtocol().submitRequest(null, request);
    } catch (ServiceException e) {
      throw new IllegalStateException(e);
    }
  }

  private void connect(BlockService blocks) throws IOException {
    om.getScmClient().getBlockClient().close();
    om.getScmClient().getContainerClient().close();
    om.getScmClient().close();
    StorageContainerLocationProtocol containers =
        Reflect.standIn(
            StorageContainerLocationProtocol.class,
            Map.of(
                "getContainerWithPipelineBatch",
                a -> List.of(),
                "getContainerWithPipeline",
                a -> BlockService.container()));
    ScmClient scm =
        Reflect.construct(ScmClient.class, blocks.protocol(), containers, om.getConfiguration());
    Reflect.set(om, "scmClient", scm);
    Reflect.set(om.getKeyManager(), "scmClient", scm);
  }

  private static OzoneConfiguration configure(Path directory, JsonNode settings) {
    OzoneConfiguration conf = new OzoneConfiguration(DEFAULTS);
    conf.set("ozone.metadata.dirs", directory.toString());
    String batch = settings.path("gc-batch").asText("1000");
    conf.set("ozone.key.deleting.limit.per.task", batch);
    conf.set("ozone.path.deleting.limit.per.task", batch);
    conf.set("ozone.snapshot.key.deleting.limit.per.task", batch);
    return conf;
  }

  private static OzoneConfiguration defaults() {
    DefaultMetricsSystem.setMiniClusterMode(true);
    OzoneManager.setTestSecureOmFlag(true); // or it would ask SCM for the cluster's id
    ExitUtils.disableSystemExit();
    ClassScan.install();
    NativeTools.install();
    OzoneConfiguration conf = new OzoneConfiguration();
    conf.addResource("adapter-site.xml");
    conf.size(); // parses the files now, and not in every copy
    return conf;
  }
}
