#include "sim/adapter/adapter_process.h"

#include <fmt/core.h>
#include <poll.h>
#include <sys/wait.h>

#include <array>
#include <cstring>
#include <utility>

#include "reclaimsim/subject.h"
#include "sim/adapter/courier.h"
#include "sim/adapter/keeper.h"
#include "sim/trace/limits.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

constexpr std::string_view kBlanks = " \t\r\n";

AdapterProcess::Answer only_line(std::string received) {
  const std::size_t line_end = received.find('\n');
  if (received.find_first_not_of(kBlanks, line_end) != std::string::npos) {
    return {AdapterProcess::Answer::End::garbled,
            "it wrote more than one line, of which the first is " +
                cited(received.substr(0, line_end)) + "; a log belongs on standard error"};
  }
  received.resize(line_end);
  return {.text = std::move(received)};
}

}  // namespace

AdapterProcess::AdapterProcess(const std::string& program, const Descriptor& presence,
                               AdapterDisk* disk)
    : disk_(disk) {
  Courier courier;
  Pipe input;
  Pipe output;
  Pipe lifeline;
  Pipe ending;
  keeper_ = start_keeper(program, {.input = input.reader.number(),
                                   .output = output.writer.number(),
                                   .log = log_.descriptor(),
                                   .lifeline = lifeline.reader.number(),
                                   .ending = ending.writer.number(),
                                   .presence = presence.number(),
                                   .courier = disk == nullptr ? -1 : courier.sender.number()});
  requests_ = std::move(input.writer);
  answers_ = std::move(output.reader);
  lifeline_ = std::move(lifeline.writer);
  ending_ = std::move(ending.reader);
  fcntl(requests_.number(), F_SETFL, O_NONBLOCK);
  if (disk == nullptr) return;
  courier.sender.close();
  file_calls_ = receive_descriptor(courier.receiver);
  if (const int error = errno; error != 0) {
    waitpid(keeper_, nullptr, 0);
    throw HarnessError(fmt::format(
        "the adapter asks for the harness's disk, and seccomp's user notification is not available "
        "here: {}. It needs Linux 5.19 or later, and a container or sandbox that allows the call "
        "seccomp() and has no listener of its own; Docker's default does",
        std::strerror(error)));
  }
}

AdapterProcess::~AdapterProcess() {
  // Nothing would serve its file calls as it cleans up.
  if (file_calls_.number() >= 0) kill();
  requests_.close();
  lifeline_.close();
  await_keeper();
  waitpid(keeper_, nullptr, 0);
}

void AdapterProcess::kill() {
  if (std::exchange(was_killed_, true)) return;
  ::kill(keeper_, kKillAdapterSignal);
  await_keeper();
}

void AdapterProcess::await_keeper() const {
  for (pollfd keeper{.fd = ending_.number(), .events = 0, .revents = 0};
       poll(&keeper, 1, 10) <= 0;) {
    Recorder::progress();
  }
}

AdapterProcess::Answer AdapterProcess::ask(std::string request, Seconds hang_limit) {
  if (const std::string unasked = unasked_output(); !unasked.empty()) {
    return {Answer::End::garbled, "it wrote " + cited(unasked.substr(0, unasked.find('\n'))) +
                                      " before it was asked; a log belongs on standard error"};
  }
  request += '\n';
  Answer answer = await_line(request, hang_limit);
  return answer.end == Answer::End::answered ? only_line(std::move(answer.text)) : answer;
}

std::string AdapterProcess::surplus_line(Seconds hang_limit) {
  requests_.close();
  const Answer answer = await_line({}, hang_limit);
  if (answer.end != Answer::End::answered || !answer.text.starts_with('{')) return {};
  return answer.text.substr(0, answer.text.find('\n'));
}

std::string AdapterProcess::unasked_output() {
  std::string received;
  pollfd output{.fd = answers_.number(), .events = POLLIN, .revents = 0};
  // A program may greet without waiting for `hello`.
  if (std::exchange(was_asked_, true) && poll(&output, 1, 0) > 0) receive_some(received);
  return received;
}

AdapterProcess::Answer AdapterProcess::await_line(std::string_view unsent, Seconds hang_limit) {
  std::string received;
  Watchdog watchdog(keeper_, hang_limit, Watchdog::Reach::descendants);
  // A system may rightly wait for a failing disk for ever, so there is little to learn from that.
  constexpr int kShareUnderErrors = 20;
  Watchdog under_errors(keeper_, hang_limit / kShareUnderErrors, Watchdog::Reach::descendants);
  while (true) {
    send_some(unsent);
    // This watchdog judges the wait, and the worker's own must leave it alone.
    Recorder::progress();
    std::array<pollfd, 4> watched = {{{answers_.number(), POLLIN, 0},
                                      {unsent.empty() ? -1 : requests_.number(), POLLOUT, 0},
                                      {ending_.number(), 0, 0},
                                      {file_calls_.number(), POLLIN, 0}}};
    poll(watched.data(), watched.size(),
         std::min(10, static_cast<int>(watchdog.period().count() * 1000)));
    if (watched[0].revents != 0) {
      const std::size_t searched = received.size();
      receive_some(received);
      if (received.find('\n', searched) != std::string::npos) return {.text = std::move(received)};
      if (received.size() > kMostFileBytes) {
        return {Answer::End::garbled,
                fmt::format("its line is over {} MiB", kMostFileBytes >> 20U)};
      }
    } else if (watched[2].revents != 0) {
      return {Answer::End::died, ending()};
    }
    if ((watched[3].revents & POLLIN) != 0) {
      disk_->serve(file_calls_.number());
      if (was_killed_) return {Answer::End::died, "was killed"};
    } else if (watched[3].revents != 0) {
      file_calls_.close();
    }
    if (disk_ != nullptr && disk_->is_failing()) {
      if (std::optional<std::string> hang = under_errors.check(0))
        return {Answer::End::hung, std::move(*hang)};
    }
    if (std::optional<std::string> hang = watchdog.check(0))
      return {Answer::End::hung, std::move(*hang)};
  }
}

// An adapter that has closed its end is left to die or to hang.
void AdapterProcess::send_some(std::string_view& unsent) {
  if (unsent.empty()) return;
  const ssize_t sent = write(requests_.number(), unsent.data(), unsent.size());
  if (sent > 0) unsent.remove_prefix(sent);
  if (sent < 0 && errno == EPIPE) unsent = {};
}

void AdapterProcess::receive_some(std::string& received) {
  std::array<char, 16384> block;
  const ssize_t count = read(answers_.number(), block.data(), block.size());
  if (count == 0) answers_.close();
  if (count <= 0) return;
  const bool at_start = received.empty();
  received.append(block.data(), count);
  if (at_start) received.erase(0, received.find_first_not_of(kBlanks));
}

std::string AdapterProcess::ending() const {
  std::array<char, 1024> words;
  const ssize_t count = read(ending_.number(), words.data(), words.size());
  return count > 0 ? std::string(words.data(), count) : "was killed";
}

}  // namespace reclaimsim
