// Another program has no mounts, and would find the real disk under a mount's path. So one whose
// command holds such a path is refused.
#include <alloca.h>
#include <spawn.h>

#include <algorithm>
#include <cctype>
#include <cstdarg>
#include <cstdio>

#include "sim/disk/mount/calls.h"
#include "sim/disk/mount/hooks.h"

namespace reclaimsim::disk {
namespace {

bool mentions_path(std::string_view text, std::string_view path) {
  const auto is_in_name = [&](std::size_t index) {
    if (index >= text.size()) return false;
    const auto letter = static_cast<unsigned char>(text[index]);
    return std::isalnum(letter) != 0 || letter == '.' || letter == '_' || letter == '-';
  };
  for (auto at = text.find(path); at != std::string_view::npos; at = text.find(path, at + 1)) {
    if (!is_in_name(at - 1) && !is_in_name(at + path.size())) return true;
  }
  return false;
}

// These two say whether they have refused the call.
bool refuses_command(const char* call, const char* text) {
  if (!any_mount() || text == nullptr) return false;
  const Session session;
  return std::ranges::any_of(all_mounts(),
                             [&](const auto& each) { return mentions_path(text, each->path); }) &&
         refuse_call(call, text) < 0;
}

bool refuses_program(const char* call, const char* program, char* const* words) {
  bool refused = refuses_command(call, program);
  for (; !refused && words != nullptr && *words != nullptr; ++words) {
    refused = refuses_command(call, *words);
  }
  return refused;
}

// Makes an array of the words of execl(), with their null, and leaves `more` after them. It is on
// the stack, since a forked child may not allocate.
template <typename Run>
int with_word_array(const char* first, va_list& more, const Run& run) {
  std::size_t count = 1;
  va_list counted;
  va_copy(counted, more);
  for (const char* word = first; word != nullptr; word = va_arg(counted, const char*)) ++count;
  va_end(counted);
  auto** words = static_cast<char**>(alloca(count * sizeof(char*)));
  words[0] = const_cast<char*>(first);
  for (std::size_t index = 1; index < count; ++index) words[index] = va_arg(more, char*);
  return run(words);
}

}  // namespace

const char* const kProgramHook = "system";

RECLAIMSIM_REFUSE(int, system, refuses_command(call, command), (command), const char* command)
RECLAIMSIM_REFUSE_WITH(nullptr, FILE*, popen, refuses_command(call, command), (command, mode),
                       const char* command, const char* mode)
RECLAIMSIM_REFUSE(int, execv, refuses_program(call, program, words), (program, words),
                  const char* program, char* const* words)
RECLAIMSIM_REFUSE(int, execvp, refuses_program(call, program, words), (program, words),
                  const char* program, char* const* words)
RECLAIMSIM_REFUSE(int, execve, refuses_program(call, program, words), (program, words, environment),
                  const char* program, char* const* words, char* const* environment)
RECLAIMSIM_REFUSE(int, execvpe, refuses_program(call, program, words),
                  (program, words, environment), const char* program, char* const* words,
                  char* const* environment)

#define RECLAIMSIM_EXEC_LIST_HOOK(name, run)                                  \
  RECLAIMSIM_HOOK(int, name, const char* program, const char* first, ...) {   \
    va_list more;                                                             \
    va_start(more, first);                                                    \
    const int result = with_word_array(first, more, [&](char* const* words) { \
      return refuses_program(#name, program, words) ? -1 : (run);             \
    });                                                                       \
    va_end(more);                                                             \
    return result;                                                            \
  }
RECLAIMSIM_EXEC_LIST_HOOK(execl, execv_hook(program, words))
RECLAIMSIM_EXEC_LIST_HOOK(execlp, execvp_hook(program, words))
RECLAIMSIM_EXEC_LIST_HOOK(execle, execve_hook(program, words, va_arg(more, char* const*)))

#define RECLAIMSIM_REFUSE_SPAWN(name)                                                             \
  RECLAIMSIM_REFUSE_WITH(ENOSYS, int, name, refuses_program(call, program, words),                \
                         (child, program, actions, attributes, words, environment), pid_t* child, \
                         const char* program, const posix_spawn_file_actions_t* actions,          \
                         const posix_spawnattr_t* attributes, char* const* words,                 \
                         char* const* environment)
RECLAIMSIM_REFUSE_SPAWN(posix_spawn)
RECLAIMSIM_REFUSE_SPAWN(posix_spawnp)

}  // namespace reclaimsim::disk
