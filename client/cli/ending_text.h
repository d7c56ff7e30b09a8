// How the work ended and what its points amount to, in words that claim no more
// than was proven.

#ifndef PARETO_CLIENT_CLI_ENDING_TEXT_H_
#define PARETO_CLIENT_CLI_ENDING_TEXT_H_

#include <cstdint>
#include <string>

#include "pareto/v1/front.pb.h"

namespace pareto::cli {

// Why the work did not come to a complete end. One line, without its end.
std::string DescribeStop(const v1::Summary& summary);

// Whole lines. `candidates` is how many the output holds.
std::string DescribeEnding(const v1::Header& header, const v1::Summary& summary,
                           int64_t candidates);

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_ENDING_TEXT_H_
