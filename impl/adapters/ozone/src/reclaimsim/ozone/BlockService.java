package reclaimsim.ozone;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.hdds.client.BlockID;
import org.apache.hadoop.hdds.client.ContainerBlockID;
import org.apache.hadoop.hdds.client.RatisReplicationConfig;
import org.apache.hadoop.hdds.client.ReplicationConfig;
import org.apache.hadoop.hdds.protocol.proto.HddsProtos.ReplicationFactor;
import org.apache.hadoop.hdds.protocol.proto.ScmBlockLocationProtocolProtos.DeleteScmBlockResult.Result;
import org.apache.hadoop.hdds.scm.container.common.helpers.AllocatedBlock;
import org.apache.hadoop.hdds.scm.container.common.helpers.ContainerWithPipeline;
import org.apache.hadoop.hdds.scm.container.common.helpers.DeleteBlockResult;
import org.apache.hadoop.hdds.scm.pipeline.Pipeline;
import org.apache.hadoop.hdds.scm.pipeline.PipelineID;
import org.apache.hadoop.hdds.scm.protocol.ScmBlockLocationProtocol;
import org.apache.hadoop.ozone.common.BlockGroup;
import org.apache.hadoop.ozone.common.DeleteBlockGroupResult;

/** Takes the place of SCM: numbers blocks, and reports those that it is asked to free. */
final class BlockService {
  static final long BLOCK_BYTES = 1 << 20;
  static final ReplicationConfig ONE_COPY =
      RatisReplicationConfig.getInstance(ReplicationFactor.ONE);

  private static final long CONTAINER = 1;
  private static final Pipeline PIPELINE =
      Pipeline.newBuilder()
          .setId(PipelineID.randomId())
          .setState(Pipeline.PipelineState.OPEN)
          .setReplicationConfig(ONE_COPY)
          .setNodes(List.of())
          .build();

  private final Report report;
  private long issued;
  private boolean losesReplies;
  private long groupsBeforeFault;
  private long faultyGroups;

  BlockService(Report report) {
    this.report = report;
  }

  synchronized void fault(boolean loseReplies, long after, long count) {
    losesReplies = loseReplies;
    groupsBeforeFault = after;
    faultyGroups = count;
  }

  static ContainerWithPipeline container() {
    return new ContainerWithPipeline(null, PIPELINE);
  }

  ScmBlockLocationProtocol protocol() {
    return Reflect.standIn(
        ScmBlockLocationProtocol.class,
        Map.of(
            "allocateBlock", arguments -> allocate((Integer) arguments[1]),
            "deleteKeyBlocks",
                arguments -> {
                  Lane.stopAfter("validate");
                  return free((List<?>) arguments[0]);
                }));
  }

  private synchronized List<AllocatedBlock> allocate(int count) {
    List<AllocatedBlock> blocks = new ArrayList<>();
    while (blocks.size() < count) {
      blocks.add(
          AllocatedBlock.newBuilder()
              .setContainerBlockID(new ContainerBlockID(CONTAINER, ++issued))
              .setPipeline(PIPELINE)
              .build());
    }
    return blocks;
  }

  private synchronized List<DeleteBlockGroupResult> free(List<?> request) throws IOException {
    List<BlockGroup> groups =
        request.stream()
            .map(BlockGroup.class::cast)
            .sorted(Comparator.comparing(BlockGroup::getGroupID))
            .toList();
    List<DeleteBlockGroupResult> results = new ArrayList<>();
    boolean replyLost = false;
    for (BlockGroup group : groups) {
      boolean struck = strikes();
      boolean refused = struck && !losesReplies;
      replyLost |= struck && losesReplies;
      List<BlockID> ids = group.getDeletedBlocks().stream().map(b -> b.getBlockID()).toList();
      report.freed(
          ids.stream().map(BlockID::getLocalID).sorted().toList(),
          refused,
          Lane.currentService(),
          "KeyDeletingService found it reclaimable in deletedTable");
      Result result = refused ? Result.unknownFailure : Result.success;
      results.add(
          new DeleteBlockGroupResult(
              group.getGroupID(),
              ids.stream().map(id -> new DeleteBlockResult(id, result)).toList()));
    }
    if (replyLost) {
      throw new IOException("the reply of the block service was lost");
    }
    return results;
  }

  private boolean strikes() {
    if (faultyGroups == 0 || groupsBeforeFault-- > 0) {
      return false;
    }
    faultyGroups--;
    return true;
  }
}
