#pragma once

#include <functional>

#include "cluster/workers.hpp"

namespace firmgrid {

class WireIn;
class WireOut;

using Stop = std::function<bool()>;

/// How the tasks `first`, `first + stride` and so on go to another rank, and come back.
struct Shipment {
  const char* job;
  int tasks;
  const Stop& stop;
  std::function<void(WireOut&, int first, int stride)> write;
  std::function<void(WireIn&, int first, int stride)> read;
};

/// Reads a job and its tasks, runs them, and writes them back.
using JobServer = void (*)(WireIn&, WireOut&, Workers&, const Stop&);
bool register_job(const char* name, JobServer server);

}  // namespace firmgrid
