#include "api/internals.hpp"
#include "input/case/reader.hpp"
#include "methods/method_section.hpp"
#include "report/case_schema.hpp"
#include "report/key_reference.hpp"

namespace firmgrid {

std::string schema() { return json_schema(case_keys(method_section())); }

std::string Internals::reference() { return key_reference(case_keys(method_section())); }

}  // namespace firmgrid
