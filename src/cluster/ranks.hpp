// The processes of one job, and messages between them. Only the plug-in in src/mpi knows MPI.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace firmgrid {

struct Message {
  int rank = 0;
  std::string bytes;
};

/// For one thread at a time. Destroying it ends this process's part in the job.
class Ranks {
 public:
  Ranks() = default;
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;
  virtual ~Ranks() = default;

  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int size() const = 0;
  /// How many share this machine.
  [[nodiscard]] virtual int neighbours() const = 0;
  /// Whether every rank gives the same text. All must call it.
  virtual bool agree_on(const std::string& text) = 0;
  /// Each to its rank, and all at once.
  virtual void send(const std::vector<Message>& messages) = 0;
  /// From any rank, without waiting. Those of one rank come in order.
  virtual std::optional<Message> poll() = 0;
};

}  // namespace firmgrid
