// ---- A compaction filter that keeps each value, or changes it to itself

#include <rocksdb/compaction_filter.h>

struct HarmlessFilter : CompactionFilter {
  explicit HarmlessFilter(bool does_rewrite) : rewrites(does_rewrite) {}
  const char* Name() const override { return "ReclaimsimHarmless"; }
  bool Filter(int, const Slice&, const Slice& old, string* fresh, bool* changed) const override {
    if (rewrites) *fresh = old.ToString();
    *changed = rewrites;
    return false;
  }
  bool rewrites;
};
