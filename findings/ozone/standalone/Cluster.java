import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.hdds.client.ContainerBlockID;
import org.apache.hadoop.hdds.conf.OzoneConfiguration;
import org.apache.hadoop.hdds.scm.client.ScmTopologyClient;
import org.apache.hadoop.hdds.scm.container.common.helpers.AllocatedBlock;
import org.apache.hadoop.hdds.scm.net.InnerNode;
import org.apache.hadoop.hdds.scm.net.InnerNodeImpl;
import org.apache.hadoop.hdds.scm.pipeline.Pipeline;
import org.apache.hadoop.hdds.scm.pipeline.PipelineID;
import org.apache.hadoop.hdds.scm.protocol.ScmBlockLocationProtocol;
import org.apache.hadoop.hdds.scm.protocol.StorageContainerLocationProtocol;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;
import org.apache.hadoop.ozone.common.BlockGroup;
import org.apache.hadoop.ozone.common.DeleteBlockGroupResult;
import org.apache.hadoop.ozone.om.OMStorage;
import org.apache.hadoop.ozone.om.OzoneManager;
import org.apache.hadoop.ozone.om.ScmClient;
import org.apache.hadoop.ozone.om.helpers.OmVolumeArgs;
import org.apache.hadoop.ozone.om.protocol.OzoneManagerProtocol;
import org.apache.hadoop.ozone.om.protocolPB.Hadoop3OmTransport;
import org.apache.hadoop.ozone.om.protocolPB.OzoneManagerProtocolClientSideTranslatorPB;
import org.apache.hadoop.security.UserGroupInformation;

/**
 * A started OzoneManager on loopback, with its own Ratis, RPC server, flush thread, services and
 * clock. Only SCM is a stand-in, which numbers blocks and lists those that it is told to delete. It
 * runs until the process ends.
 */
final class Cluster {
  final List<Long> deleted = new CopyOnWriteArrayList<>();
  final OzoneManager om;
  final OzoneManagerProtocol client;

  private final AtomicLong issued = new AtomicLong();

  /** Takes further settings, as KEY=VALUE. */
  Cluster(String... settings) throws Exception {
    DefaultMetricsSystem.setMiniClusterMode(true);
    OzoneManager.setTestSecureOmFlag(true); // or it would ask SCM for the cluster's id
    OzoneConfiguration conf = configure(settings);
    OMStorage storage = new OMStorage(conf);
    storage.setClusterId("cluster");
    storage.setOmId("om1");
    storage.initialize();
    om = OzoneManager.createOm(conf);
    replaceScm(conf);
    om.start();
    while (!om.isLeaderReady()) {
      Thread.sleep(50);
    }
    var rpc = new Hadoop3OmTransport(conf, UserGroupInformation.getCurrentUser(), null);
    client = new OzoneManagerProtocolClientSideTranslatorPB(rpc, "client");
    client.createVolume(
        OmVolumeArgs.newBuilder().setVolume("vol").setOwnerName("me").setAdminName("me").build());
  }

  private static OzoneConfiguration configure(String... settings) throws IOException {
    OzoneConfiguration conf = new OzoneConfiguration();
    conf.set("ozone.metadata.dirs", Files.createTempDirectory("om").toString());
    conf.set("ozone.om.address", "127.0.0.1:" + freePort());
    conf.set("ozone.om.ratis.port", "" + freePort());
    conf.set("ozone.om.ha.raft.grpc.server.host", "127.0.0.1");
    conf.set("ozone.scm.client.address", "127.0.0.1:0");
    conf.set("hdds.datanode.hostname", "localhost");
    conf.set("ozone.om.http.enabled", "false");
    conf.set("ozone.om.s3.grpc.server_enabled", "false");
    conf.set("ozone.om.ratis.minimum.timeout", "200ms");
    conf.set("ozone.scm.block.size", "1MB");
    conf.set("ozone.block.deleting.service.interval", "200ms");
    conf.set("ozone.directory.deleting.service.interval", "200ms");
    for (String setting : settings) {
      conf.set(setting.split("=")[0], setting.split("=")[1]);
    }
    return conf;
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  private void replaceScm(OzoneConfiguration conf) throws ReflectiveOperationException {
    Class<?>[] protocols = {ScmBlockLocationProtocol.class, StorageContainerLocationProtocol.class};
    Object both = Proxy.newProxyInstance(getClass().getClassLoader(), protocols, this::answerAsScm);
    Constructor<?> constructor = ScmClient.class.getDeclaredConstructors()[0];
    constructor.setAccessible(true);
    Object scmClient = constructor.newInstance(both, both, conf);
    set(om, "scmClient", scmClient);
    set(om.getKeyManager(), "scmClient", scmClient);
    var blocks = (ScmBlockLocationProtocol) both;
    set(om, "scmTopologyClient", new ScmTopologyClient(blocks));
  }

  private Object answerAsScm(Object self, Method method, Object[] arguments) {
    InnerNode.Factory<?> nodes = InnerNodeImpl.FACTORY;
    return switch (method.getName()) {
      case "allocateBlock" -> allocate((Integer) arguments[1]);
      case "deleteKeyBlocks" -> delete((List<?>) arguments[0]);
      case "getContainerWithPipelineBatch" -> List.of();
      case "getNetworkTopology" -> nodes.newInnerNode("", "", null, 1, 1);
      default -> null;
    };
  }

  private static void set(Object owner, String name, Object value)
      throws ReflectiveOperationException {
    Field field = owner.getClass().getDeclaredField(name);
    field.setAccessible(true);
    field.set(owner, value);
  }

  private List<AllocatedBlock> allocate(int count) {
    Pipeline pipeline =
        Pipeline.newBuilder()
            .setId(PipelineID.randomId())
            .setState(Pipeline.PipelineState.OPEN)
            .setReplicationConfig(Bucket.ONE_COPY)
            .setNodes(List.of())
            .build();
    List<AllocatedBlock> blocks = new ArrayList<>();
    while (blocks.size() < count) {
      var id = new ContainerBlockID(1, issued.incrementAndGet());
      blocks.add(AllocatedBlock.newBuilder().setContainerBlockID(id).setPipeline(pipeline).build());
    }
    return blocks;
  }

  private List<DeleteBlockGroupResult> delete(List<?> groups) {
    List<DeleteBlockGroupResult> results = new ArrayList<>();
    for (Object each : groups) {
      BlockGroup group = (BlockGroup) each;
      group.getDeletedBlocks().forEach(block -> deleted.add(block.getBlockID().getLocalID()));
      results.add(new DeleteBlockGroupResult(group.getGroupID(), List.of()));
    }
    return results;
  }
}
