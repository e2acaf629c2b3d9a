// The events that the harness adds for a subject with threads. docs/threads.md has their meaning.
#pragma once

#include <span>
#include <string_view>

#include "reclaimsim/subject.h"

namespace reclaimsim {

constexpr std::string_view kPauseThread = "pause-thread";
constexpr std::string_view kResumeThread = "resume-thread";
constexpr std::string_view kPassTime = "pass-time";

// None for a subject without threads.
std::span<const EventSpec> thread_event_specs(const Subject& subject);

bool is_thread_event(const Subject& subject, const Event& event);

}  // namespace reclaimsim
