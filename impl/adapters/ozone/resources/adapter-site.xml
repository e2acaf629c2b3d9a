<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <!-- Loopback only, on ports of the system's choosing. None of them is ever served or called. -->
  <property name="ozone.om.address" value="127.0.0.1:0"/>
  <property name="ozone.scm.client.address" value="127.0.0.1:0"/>
  <property name="ozone.scm.names" value="127.0.0.1"/>
  <property name="ozone.om.ratis.port" value="0"/>
  <property name="ozone.om.ha.raft.grpc.server.host" value="127.0.0.1"/>
  <property name="hdds.datanode.hostname" value="localhost"/>
  <property name="ozone.om.http.enabled" value="false"/>
  <property name="ozone.om.s3.grpc.server_enabled" value="false"/>
  <!-- A trace's blocks are small, and hsync is off by default. -->
  <property name="ozone.scm.block.size" value="1MB"/>
  <property name="ozone.fs.hsync.enabled" value="true"/>
  <property name="ozone.hbase.enhancements.allowed" value="true"/>
  <!-- A listing comes in one page, unless the trace asks for less. -->
  <property name="ozone.om.server.list.max.size" value="1000001"/>
  <!-- Timers that run without a start. Nothing may happen unless the trace says so. -->
  <property name="ozone.om.snapshot.compaction.dag.prune.daemon.run.interval" value="365d"/>
  <property name="ozone.om.snapshot.cache.cleanup.service.run.interval" value="365d"/>
  <property name="ozone.om.snapshot.diff.cleanup.service.run.interval" value="365d"/>
  <property name="ozone.om.snapshot.local.data.manager.service.interval" value="365d"/>
  <!-- A trace's clock moves by hours, and the real one must not end a lease. -->
  <property name="ozone.om.lease.soft.limit" value="59m"/>
  <!-- No flush comes while a service waits for one. -->
  <property name="ozone.om.snapshot.checkpoint.dir.creation.poll.timeout" value="100ms"/>
  <!-- Makes a manager cheaper to create. -->
  <property name="hadoop.user.group.static.mapping.overrides" value="tester=testers"/>
  <property name="hadoop.hdds.db.rocksdb.logging.enabled" value="true"/>
  <property name="hadoop.hdds.db.rocksdb.logging.level" value="FATAL"/>
  <property name="ozone.om.handler.count.key" value="1"/>
  <property name="ozone.om.read.threadpool" value="1"/>
  <property name="ozone.metastore.rocksdb.cf.write.buffer.size" value="1MB"/>
</configuration>
