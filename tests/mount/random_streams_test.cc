#include <cstdio>
#include <memory>

#include "tests/mount/random_calls.h"

namespace reclaimsim {
namespace {

// Each stream has a file of its own, since it is up to the library when a buffer is filled.
class StdioCalls : RandomCalls {
 public:
  using RandomCalls::RandomCalls;

  std::string call() {
    const std::size_t slot = prng_.below(streams_.size());
    const std::string path = root_ + '/' + std::to_string(slot);
    Stream& stream = streams_.at(slot);
    return std::to_string(slot) + ' ' +
           (!stream.file || prng_.one_in(12) ? reopen(stream, path) : use(stream, path));
  }

 private:
  struct Stream {
    std::unique_ptr<FILE, int (*)(FILE*)> file = {nullptr, std::fclose};
    bool is_writing = false;
  };

  std::string reopen(Stream& stream, const std::string& path) {
    const char* mode = prng_.pick(std::array{"r", "w", "a", "r+", "w+", "a+", "rb+", "wx", "z"});
    stream.file.reset();
    if (prng_.one_in(6)) std::remove(path.c_str());
    stream.file.reset(std::fopen(path.c_str(), mode));
    if (stream.file && prng_.one_in(6)) std::setvbuf(stream.file.get(), nullptr, _IONBF, 0);
    return "fopen " + std::string(mode) + ": " + answer(stream.file ? 0 : -1);
  }

  std::string use(Stream& stream, const std::string& path) {
    FILE* file = stream.file.get();
    std::string bytes = draw_bytes();
    const long offset = static_cast<long>(draw_size()) - 4;
    const std::uint64_t kind = prng_.below(11);
    // C asks for a seek between reading and writing.
    if (kind < 6 && std::exchange(stream.is_writing, kind < 3) != (kind < 3)) {
      std::fseek(file, 0, SEEK_CUR);
    }
    switch (kind) {
      case 0:
        return "fwrite: " + std::to_string(std::fwrite(bytes.data(), 1, bytes.size(), file));
      case 1:
        return "fprintf: " + answer(std::fprintf(file, "%ld %s", offset, bytes.c_str()));
      case 2:
        return "fputc: " + answer(std::fputc('!', file));
      case 3:
        bytes.resize(std::fread(bytes.data(), 1, bytes.size(), file));
        return "fread: " + bytes;
      case 4:
        bytes.resize(20);
        return "fgets: " + std::string(std::fgets(bytes.data(), 20, file) ? bytes.c_str() : "none");
      case 5:
        return "fgetc: " + std::to_string(std::fgetc(file));
      case 6:
      case 7:
        return "fseek: " + answer(std::fseek(file, offset, static_cast<int>(prng_.below(3))));
      case 8:
        return "ftell: " + answer(std::ftell(file));
      case 9:
        bytes = "fflush: " + answer(std::fflush(file));
        return bytes + ' ' + bytes_of(path);
      default:
        return "end and error: " + std::to_string(2 * !!std::feof(file) + !!std::ferror(file));
    }
  }

  std::array<Stream, 2> streams_;
};

class FstreamCalls : RandomCalls {
 public:
  using RandomCalls::RandomCalls;

  std::string call() {
    std::fstream& stream = streams_.at(prng_.below(streams_.size()));
    stream.clear();
    const std::string said = !stream.is_open() || prng_.one_in(12) ? reopen(stream) : use(stream);
    return said + ", state " + std::to_string(stream.rdstate());
  }

 private:
  std::string reopen(std::fstream& stream) {
    std::ios::openmode mode = {};
    for (const auto flag : {std::ios::in, std::ios::out}) {
      if (!prng_.one_in(4)) mode |= flag;
    }
    for (const auto flag : {std::ios::app, std::ios::trunc, std::ios::ate}) {
      if (prng_.one_in(4)) mode |= flag;
    }
    stream.close();
    stream.open(root_ + prng_.pick(std::array{"/a", "/b", "/c/a"}), mode);
    return "open " + std::to_string(mode);
  }

  std::string use(std::fstream& stream) {
    std::string bytes = draw_bytes();
    const auto offset = static_cast<std::streamoff>(draw_size()) - 4;
    switch (prng_.below(7)) {
      case 0:
        stream << bytes;
        return "write";
      case 1:
        bytes.resize(stream.read(bytes.data(), std::ssize(bytes)).gcount());
        return "read " + bytes;
      case 2:
        bytes.resize(stream.readsome(bytes.data(), std::ssize(bytes)));
        return "readsome " + bytes;
      case 3:
        std::getline(stream, bytes);
        return "getline " + bytes;
      case 4:
        stream.seekg(offset, prng_.pick(std::array{std::ios::beg, std::ios::cur, std::ios::end}));
        return "seek";
      case 5:
        return "tell " + std::to_string(stream.tellp());
      default:
        stream.flush();
        return "flush";
    }
  }

  std::array<std::fstream, 3> streams_;
};

TEST(MountAgainstReal, Stdio) { expect_same_as_real<StdioCalls>(60, 200); }
TEST(MountAgainstReal, Fstream) { expect_same_as_real<FstreamCalls>(40, 200); }

}  // namespace
}  // namespace reclaimsim
