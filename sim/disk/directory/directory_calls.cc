#include <algorithm>

#include "reclaimsim/subject.h"
#include "sim/core/unchecked.h"
#include "sim/disk/directory/calls.h"

namespace reclaimsim::disk {
namespace {

const std::vector<FileCall>& all_file_calls() {
  static const std::vector<FileCall> kAll = [] {
    std::vector<FileCall> all = data_calls();
    std::ranges::copy(name_calls(), std::back_inserter(all));
    return all;
  }();
  return kAll;
}

}  // namespace

Shadow::File* Served::file_of(int descriptor) const {
  const std::optional<struct stat> status = call.status_of(descriptor);
  return status ? shadow.find(*status) : nullptr;
}

Verdict refuse_call(const Served& served, std::string_view path) {
  Recorder::unchecked(std::string(kUnsimulatedCalls),
                      served.name + (path.empty() ? "" : " on " + std::string(path)) +
                          " is not simulated, and was refused");
  return {-ENOSYS};
}

Verdict refuse_for_ours(const Served& served) {
  const Shadow::File* const file = served.file_of(served.call.integer(0));
  return file == nullptr ? Verdict() : refuse_call(served, file->path);
}

Verdict failed_call(const Served& served, PosixResult error, std::string_view path) {
  return error == -ENOSYS || error == -EFBIG ? refuse_call(served, path) : Verdict{error};
}

std::vector<Trap> file_call_traps() {
  std::vector<Trap> traps;
  for (const FileCall& each : all_file_calls()) traps.push_back(each.trap);
  return traps;
}

void serve_file_call(const TrappedCall& call, Posix& posix, Shadow& shadow) {
  shadow.note_return_of(call.thread());
  const FileCall foreign{{}, "a call of a 32-bit program", refuse_for_ours};
  const FileCall* const row =
      is_native_call(call.data().arch, call.data().nr)
          ? &*std::ranges::find(all_file_calls(), static_cast<std::uint32_t>(call.data().nr),
                                [](const FileCall& each) { return each.trap.number; })
          : &foreign;
  const Served served{call, row->name, posix, shadow};
  const Verdict verdict = row->serve(served);
  if (verdict.opened.number() >= 0) return call.answer_with(verdict.opened, verdict.closes_on_exec);
  verdict.result && !served.is_too_late() ? call.answer(*verdict.result) : call.let_through();
}

}  // namespace reclaimsim::disk
