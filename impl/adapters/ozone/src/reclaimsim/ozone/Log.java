package reclaimsim.ozone;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.function.BiConsumer;
import org.apache.hadoop.hdds.utils.TransactionInfo;
import org.apache.hadoop.ozone.om.OzoneManager;
import org.apache.hadoop.ozone.om.helpers.OMRatisHelper;
import org.apache.hadoop.ozone.om.ratis.OzoneManagerDoubleBuffer;
import org.apache.hadoop.ozone.om.ratis.OzoneManagerStateMachine;
import org.apache.hadoop.ozone.protocol.proto.OzoneManagerProtocolProtos.OMRequest;
import org.apache.hadoop.ozone.protocol.proto.OzoneManagerProtocolProtos.OMResponse;
import org.apache.hadoop.ozone.protocol.proto.OzoneManagerProtocolProtos.SetSnapshotPropertyRequest;
import org.apache.hadoop.ozone.protocol.proto.OzoneManagerProtocolProtos.Type;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.protocol.RaftClientReply;
import org.apache.ratis.protocol.RaftClientRequest;
import org.apache.ratis.protocol.RaftPeerId;
import org.apache.ratis.server.DivisionInfo;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.RetryCache;
import org.apache.ratis.server.protocol.TermIndex;

/**
 * Takes the place of Ratis: a log that is durable and always leads. Entries go to Ozone's own state
 * machine at once, and their responses to its own double buffer when the harness says so.
 */
final class Log {
  private static final long TERM = 1;
  private static final Map<Type, String> STEP_BEFORE =
      Map.of(
          Type.PurgeKeys, "free",
          Type.SetSnapshotProperty, "apply",
          Type.SnapshotMoveTableKeys, "read",
          Type.SnapshotPurge, "move");

  private final Report report;
  private final BiConsumer<OMRequest, OMResponse> onServiceWrite;
  private final List<OMRequest> entries = new ArrayList<>();
  private final Queue<Object> unflushed = new ArrayDeque<>();
  private OzoneManagerStateMachine machine;
  private OzoneManagerDoubleBuffer flusher;

  Log(Report report, BiConsumer<OMRequest, OMResponse> onServiceWrite) {
    this.report = report;
    this.onServiceWrite = onServiceWrite;
  }

  /** Connects a new manager, and applies again whatever its database lacks. */
  synchronized void attach(OzoneManager om) throws Exception {
    machine = om.getOmRatisServer().getOmStateMachine();
    machine.getOzoneManagerDoubleBuffer().stopDaemon();
    flusher =
        OzoneManagerDoubleBuffer.newBuilder()
            .setOmMetadataManager(om.getMetadataManager())
            .setS3SecretManager(om.getS3SecretManager())
            .setMaxUnFlushedTransactionCount(1)
            .build();
    unflushed.clear();
    RaftServer unstarted = (RaftServer) Reflect.get(om.getOmRatisServer(), "server");
    Reflect.set(om.getOmRatisServer(), "server", server(unstarted));
    TransactionInfo flushed = TransactionInfo.readTransactionInfo(om.getMetadataManager());
    for (long index = flushed == null ? 1 : flushed.getTransactionIndex() + 1;
        index <= entries.size();
        index++) {
      apply(index);
    }
  }

  synchronized long lastIndex() {
    return entries.size();
  }

  synchronized long flushedIndex() {
    return entries.size() - unflushed.size();
  }

  /** Commits the oldest so many transactions, as one turn of Ozone's flush thread does. */
  void flush(long count) throws Exception {
    synchronized (this) {
      for (long taken = 0; taken < count; taken++) {
        responsesOf(flusher).add(unflushed.remove());
      }
    }
    Reflect.call(flusher, "flushCurrentBuffer");
  }

  private RaftServer server(RaftServer unstarted) {
    RaftPeerId id = unstarted.getId();
    DivisionInfo leader =
        Reflect.standIn(
            DivisionInfo.class,
            Map.of("isLeader", a -> true, "isLeaderReady", a -> true, "getLeaderId", a -> null));
    RetryCache empty = Reflect.standIn(RetryCache.class, Map.of("getIfPresent", a -> null));
    RaftServer.Division division =
        Reflect.standIn(
            RaftServer.Division.class, Map.of("getInfo", a -> leader, "getRetryCache", a -> empty));
    return Reflect.standIn(
        RaftServer.class,
        Map.of(
            "getId", a -> id,
            "getDivision", a -> division,
            "submitClientRequestAsync", a -> submit((RaftClientRequest) a[0]),
            "close",
                a -> {
                  unstarted.close();
                  return null;
                }));
  }

  private CompletableFuture<RaftClientReply> submit(RaftClientRequest raft) throws Exception {
    OMRequest request = OMRatisHelper.convertByteStringToOMRequest(raft.getMessage().getContent());
    Lane.stopAfter(STEP_BEFORE.getOrDefault(request.getCmdType(), "scan"));
    machine.getHandler().validateRequest(request);
    Message reply = OMRatisHelper.convertResponseToMessage(append(request));
    return CompletableFuture.completedFuture(
        RaftClientReply.newBuilder().setRequest(raft).setSuccess().setMessage(reply).build());
  }

  private synchronized OMResponse append(OMRequest request) throws Exception {
    entries.add(request);
    OMResponse response = apply(entries.size());
    if (response.getSuccess() && !onlyRepeatsSizes(request)) {
      report.progressed();
    }
    if (!Lane.currentService().isEmpty()) {
      report.note(
          "transaction %d is %s: %s"
              .formatted(entries.size(), request.getCmdType(), response.getStatus()));
      onServiceWrite.accept(request, response);
    }
    return response;
  }

  // On the state machine's own thread, since Ozone checks the order of each thread's locks.
  private OMResponse apply(long index) throws Exception {
    OMRequest request = entries.get((int) index - 1);
    ExecutorService thread = (ExecutorService) Reflect.get(machine, "executorService");
    try {
      return thread
          .submit(
              () -> {
                Object response =
                    Reflect.call(machine, "runCommand", request, TermIndex.valueOf(TERM, index));
                Reflect.call(machine, "processResponse", response);
                unflushed.add(responsesOf(machine.getOzoneManagerDoubleBuffer()).remove());
                return (OMResponse) response;
              })
          .get();
    } catch (ExecutionException e) {
      report.fatal(e.getCause());
      throw e;
    }
  }

  // Every pass over the active store publishes exclusive sizes anew, changed or not.
  private static boolean onlyRepeatsSizes(OMRequest request) {
    List<SetSnapshotPropertyRequest> changes = request.getSetSnapshotPropertyRequestsList();
    return request.getCmdType() == Type.SetSnapshotProperty
        && changes.stream()
            .noneMatch(each -> each.hasDeepCleanedDeletedKey() || each.hasDeepCleanedDeletedDir());
  }

  @SuppressWarnings("unchecked")
  private static Queue<Object> responsesOf(OzoneManagerDoubleBuffer buffer) {
    return (Queue<Object>) Reflect.get(buffer, "currentBuffer");
  }
}
