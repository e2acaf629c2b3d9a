// ---- The merge operator

#include <rocksdb/merge_operator.h>

struct Append : MergeOperator {
  explicit Append(bool joins_operands) : partial(joins_operands) {}
  const char* Name() const override { return "ReclaimsimAppend"; }
  bool FullMergeV2(const MergeOperationInput& in, MergeOperationOutput* out) const override {
    string joined = in.existing_value ? "+" + in.existing_value->ToString() : "";
    for (const Slice& operand : in.operand_list) joined += "+" + operand.ToString();
    out->new_value = joined.substr(1);
    return true;
  }
  bool PartialMerge(const Slice&, const Slice& left, const Slice& right, string* joined,
                    Logger*) const override {
    if (partial) *joined = left.ToString() + "+" + right.ToString();
    return partial;
  }
  bool partial;
};
