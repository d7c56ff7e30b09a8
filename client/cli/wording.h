// Numbers and records in words.

#ifndef PARETO_CLIENT_CLI_WORDING_H_
#define PARETO_CLIENT_CLI_WORDING_H_

#include <string>

#include "pareto/v1/front.pb.h"

namespace pareto::cli {

// A whole number in full; any other as the shortest text that reads back as it.
std::string ExactNumber(double value);
// A whole number in full; any other to about `digits` significant digits.
std::string RoundedNumber(double value, int digits);

// OUTCOME_TIME_LIMIT becomes "time_limit", and no value or a newer one
// "unknown".
std::string EnumWord(const std::string& name);

// Whether the work came to its own end, so that more time would add nothing.
bool IsFinal(v1::Outcome outcome);

// Whether the point is anything but plainly efficient.
bool IsLabelled(const v1::Point& point);
// Such as "weakly efficient".
std::string DescribeEfficiency(v1::Efficiency efficiency);

// One line, without its end.
std::string DescribeModel(const v1::Header& header);
std::string DescribeProgress(const v1::Progress& progress);
// Why the work did not come to a complete end.
std::string DescribeStop(const v1::Summary& summary);

// Whole lines that say how the work ended and what the points amount to.
std::string DescribeEnding(const v1::Header& header,
                           const v1::Summary& summary);

// Whole lines.
std::string DescribeVerdict(const v1::Verdict& verdict);
std::string DescribeSketch(const v1::FrontSketch& sketch);

// A line for each.
std::string DescribeWarnings(
    const google::protobuf::RepeatedPtrField<std::string>& warnings);

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_WORDING_H_
