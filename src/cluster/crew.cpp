#include "cluster/crew.hpp"

#include <atomic>
#include <chrono>
#include <thread>

#include "cluster/wire.hpp"

namespace firmgrid {
namespace {

enum class Order : char { work, stop, leave };
enum class Reply : char { done, unbounded, failed };

Crew* current_crew = nullptr;

int share_of_machine(const Ranks& ranks) {
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()) / ranks.neighbours());
}

/// MPI's own wait would keep a core busy through a long master problem.
Message await_message(Ranks& ranks, const std::function<void()>& meanwhile) {
  const auto start = std::chrono::steady_clock::now();
  while (true) {
    if (auto message = ranks.poll()) return std::move(*message);
    meanwhile();
    std::this_thread::sleep_for(std::min<std::chrono::nanoseconds>(
        (std::chrono::steady_clock::now() - start) / 50, std::chrono::milliseconds(1)));
  }
}

std::map<std::string, JobServer, std::less<>>& job_servers() {
  static std::map<std::string, JobServer, std::less<>> servers;
  return servers;
}

std::vector<Message> to_ranks_below(int end, Order order) {
  std::vector<Message> messages;
  for (int rank = 1; rank < end; ++rank)
    messages.push_back({rank, std::string(1, static_cast<char>(order))});
  return messages;
}

class Servant {
 public:
  explicit Servant(Ranks& ranks) : ranks_(ranks) {}

  void serve() {
    while (true) {
      WireIn in(await_message(ranks_, [] {}).bytes);
      const auto order = in.take<Order>();
      if (order == Order::leave) return;
      // A stop may have crossed the reply.
      if (order == Order::work) ranks_.send({{0, reply_to(in)}});
    }
  }

 private:
  struct Copy {
    DayProgram program;
    std::optional<Workers> workers;
  };

  Workers& workers_for(WireIn& in) {
    const auto alive = in.take<std::vector<int>>();
    std::erase_if(copies_,
                  [&](const auto& copy) { return std::ranges::count(alive, copy.first) == 0; });
    Copy& copy = copies_[in.take<int>()];
    if (!copy.workers) {
      const int threads = in.take<int>();
      read_program(in, copy.program);
      return copy.workers.emplace(copy.program, threads, share_of_machine(ranks_));
    }
    return *copy.workers;
  }

  std::string reply_to(WireIn& in) {
    std::mutex polling;
    std::atomic<bool> stopped = false;
    const auto stop = [&] {
      if (const std::unique_lock lock(polling, std::try_to_lock); lock && !stopped)
        stopped = ranks_.poll().has_value();
      return stopped.load();
    };
    WireOut out;
    try {
      Workers& workers = workers_for(in);
      WireOut days;
      days(Reply::done);
      job_servers().at(in.take<std::string>())(in, days, workers, stop);
      return days.bytes();
    } catch (const Unbounded&) {
      out(Reply::unbounded);
    } catch (const std::exception& error) {
      out(Reply::failed, std::string(error.what()));
    }
    return out.bytes();
  }

  Ranks& ranks_;
  std::map<int, Copy> copies_;
};

}  // namespace

bool register_job(const char* name, JobServer server) {
  return job_servers().emplace(name, server).second;
}

Crew::Crew(Ranks& ranks) : ranks_(ranks) { current_crew = this; }

Crew::~Crew() {
  current_crew = nullptr;
  ranks_.send(to_ranks_below(size(), Order::leave));
}

Crew* Crew::current() { return current_crew; }
int Crew::cores() const { return share_of_machine(ranks_); }

void Crew::forget(const Workers& workers) {
  const std::lock_guard lock(registry_);
  copies_.erase(&workers);
}

bool Crew::share(const Workers& workers, const Shipment& shipment,
                 const std::function<void()>& own) {
  const std::unique_lock lock(busy_, std::try_to_lock);
  if (!lock) return false;
  const int used = std::min(size(), shipment.tasks);
  std::vector<Message> requests;
  {
    const std::lock_guard registry(registry_);
    Copies& copies = copies_.try_emplace(&workers, Copies{next_id_++}).first->second;
    std::vector<int> alive;
    for (const auto& entry : copies_) alive.push_back(entry.second.id);
    for (int rank = 1; rank < used; ++rank) {
      WireOut out;
      out(Order::work, alive, copies.id);
      if (rank >= copies.ranks) {
        out(workers.asked_threads());
        write_program(out, workers.program());
      }
      out(std::string(shipment.job));
      shipment.write(out, rank, size());
      requests.push_back({rank, out.bytes()});
    }
    copies.ranks = std::max(copies.ranks, used);
  }
  ranks_.send(requests);
  requests.clear();
  // Every reply is taken in, even after a failure, or the next pass would meet it.
  std::exception_ptr failure;
  try {
    own();
  } catch (...) {
    failure = std::current_exception();
  }
  gather(shipment, used - 1, failure);
  if (failure) std::rethrow_exception(failure);
  return true;
}

void Crew::gather(const Shipment& shipment, int pending, std::exception_ptr& failure) {
  bool told = false;
  const auto pass_on_a_stop = [&, used = pending + 1] {
    if (told || !(failure || shipment.stop())) return;
    told = true;
    ranks_.send(to_ranks_below(used, Order::stop));
  };
  for (; pending > 0; --pending) {
    Message message = await_message(ranks_, pass_on_a_stop);
    WireIn in(std::move(message.bytes));
    try {
      const auto reply = in.take<Reply>();
      if (reply == Reply::unbounded) throw Unbounded();
      if (reply == Reply::failed)
        throw std::runtime_error(
            fmt::format("on rank {}: {}", message.rank, in.take<std::string>()));
      if (!failure) shipment.read(in, message.rank, size());
    } catch (...) {
      if (!failure) failure = std::current_exception();
    }
  }
}

void serve_rank_zero(Ranks& ranks) { Servant(ranks).serve(); }

}  // namespace firmgrid
