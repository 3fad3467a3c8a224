#include "cluster/wire.hpp"

namespace firmgrid {

void write_program(WireOut& out, const DayProgram& program) { out(program); }
void read_program(WireIn& in, DayProgram& program) { in(program); }

}  // namespace firmgrid
