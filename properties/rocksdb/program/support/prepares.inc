// ---- Closing with prepared transactions

// A TransactionDB that writes before it commits asserts, as it closes, that none is prepared. This
// is what RocksDB's own crash tests call first. A build without assertions does not have it.
[[gnu::weak]] void test_crash(DB*) asm("_ZN7rocksdb18WritePreparedTxnDB10TEST_CrashEv");

void excuse_prepares(const Database& in) {
  if (test_crash != nullptr && in.locking != nullptr) test_crash(in.get());
}
