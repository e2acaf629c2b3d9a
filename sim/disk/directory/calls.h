// What the disk does with each trapped call: first to the volume, through the POSIX layer, and if
// that admits it, to the real files too.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "sim/disk/directory/call_filter.h"
#include "sim/disk/directory/shadow.h"
#include "sim/disk/directory/trapped_call.h"
#include "sim/disk/posix.h"

namespace reclaimsim::disk {

struct Served {
  const TrappedCall& call;
  const char* name;
  Posix& posix;
  Shadow& shadow;

  [[nodiscard]] Volume& volume() const { return *posix.volume(); }
  // Once a crash has struck, nothing that the program still does is followed.
  [[nodiscard]] bool is_too_late() const { return volume().has_crashed(); }
  // Null unless the descriptor is of a file in the directory.
  [[nodiscard]] Shadow::File* file_of(int descriptor) const;
};

// The call's result. With none, the kernel goes on to make the call itself.
struct Verdict {
  std::optional<long> result = {};
  Descriptor opened = Descriptor();  // or it returns this
  bool closes_on_exec = false;
};

// Fails the call, and lists it in the report, where it bars any finding of this run.
Verdict refuse_call(const Served& served, std::string_view path);
// The same, if its first argument is a descriptor of a file in the directory.
Verdict refuse_for_ours(const Served& served);
// For a call that the volume has failed.
Verdict failed_call(const Served& served, PosixResult error, std::string_view path);

struct FileCall {
  Trap trap;
  const char* name;
  Verdict (*serve)(const Served&);
};

std::vector<FileCall> name_calls();
std::vector<FileCall> data_calls();

std::vector<Trap> file_call_traps();
void serve_file_call(const TrappedCall& call, Posix& posix, Shadow& shadow);

}  // namespace reclaimsim::disk
